import { DatabaseUnavailable, openDatabase } from '@app/database';
import { entities, type RunningServer, startServer } from '@app/server';
import { type AdminKey, announceServer, ensureAdminKey, errorCode, type Settings, UserError } from '@app/settings';
import { shellWord } from './shell-word';
import { stopSignal } from './stop-signal';
import { keepHeapSmall } from './heap';

/** Serves until a signal, then finishes what was accepted. `onReady` is called once requests are being answered. */
export async function serve(
  settings: Settings,
  onReady: (url: string, adminKey: AdminKey, database: string) => void | Promise<void> = greet,
): Promise<void> {
  keepHeapSmall('serving');
  const stopped = stopSignal();
  const adminKey = ensureAdminKey(settings);
  const database = await openDatabase(settings, { entities, migrate: true });
  let server: RunningServer | undefined;
  let withdraw: (() => void) | undefined;
  try {
    server = await startServer({ settings, database, adminKey: adminKey.secret });
    withdraw = await announceServer(settings, server.url);
    await Promise.race([onReady(server.url, adminKey, database.description), stopped]);
    await stopped;
  } catch (error) {
    throw explain(error, settings);
  } finally {
    withdraw?.();
    try {
      await server?.close();
    } finally {
      await database.close();
    }
  }
}

function greet(url: string, { file }: AdminKey, database: string): void {
  const key = file ? `$(cat ${shellWord(file)})` : '$LEDGER_ADMIN_KEY';
  console.log(`credit-ledger is listening on ${url}

  Admin key  ${file ?? 'from LEDGER_ADMIN_KEY'}
  Console    ${url}/console
  API docs   ${url}/docs
  Database   ${database}

Open a first account:

  curl ${url}/v1/accounts -H "Authorization: Bearer ${key}" \\
    -H 'Content-Type: application/json' -d '{"external_id": "acme"}'
`);
}

function explain(error: unknown, { host, port }: Settings): unknown {
  if (error instanceof DatabaseUnavailable) return new UserError(`The database is unavailable: ${error.message}.`);
  const { syscall } = error as NodeJS.ErrnoException;
  if (syscall !== 'listen' && syscall !== 'getaddrinfo') return error;

  if (errorCode(error) === 'EADDRINUSE')
    return new UserError(`Port ${port} on ${host} is in use. Set PORT to another.`);
  if (errorCode(error) === 'EACCES')
    return new UserError(`This user may not listen on port ${port}. Set PORT to another.`);
  return new UserError(`Cannot listen on ${host} (${errorCode(error)}). Set HOST to an address of this machine.`);
}
