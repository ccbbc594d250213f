import { type Database, DatabaseUnavailable, openDatabase } from '@app/database';
import { createLog, entities, type RunningServer, startServer, startWaiting, type Waiting } from '@app/server';
import { type AdminKey, announceServer, ensureAdminKey, errorCode, type Settings, UserError } from '@app/settings';
import { shellWord } from './shell-word';
import { stopSignal } from './stop-signal';
import { keepHeapSmall } from './heap';

/** Serves until a signal, then finishes what was accepted. `onReady` is called once requests are being answered. */
export async function serve(
  settings: Settings,
  onReady: (url: string, adminKey: AdminKey, database: string) => void | Promise<void> = greet,
  wait = false,
): Promise<void> {
  if (wait && !settings.databaseUrl) {
    throw new UserError('--wait needs DATABASE_URL. Only its own server can migrate the embedded database.', 2);
  }
  keepHeapSmall('serving');
  const [stopped, stopping] = [stopSignal(), new AbortController()];
  void stopped.then(() => stopping.abort());
  const adminKey = ensureAdminKey(settings);
  const log = createLog(settings.logLevel);

  let waiting: Waiting | undefined;
  let database: Database | undefined;
  let server: RunningServer | undefined;
  let withdraw: (() => void) | undefined;
  const onProgress = (message: string): void => log.info({ context: 'Upgrade' }, message);
  try {
    database = await openDatabase(settings, {
      entities,
      migrate: true,
      wait: wait ? stopping.signal : undefined,
      onProgress,
      // Taking the port first also keeps a server that could not listen from stopping the older ones.
      beforeWaiting: async () => {
        waiting = await startWaiting(settings);
        console.log(`credit-ledger is not ready yet on ${waiting.url}`);
      },
    });
    server = await startServer({ settings, database, adminKey: adminKey.secret, log, waiting });
    withdraw = await announceServer(settings, server.url);
    await Promise.race([onReady(server.url, adminKey, database.description), stopped]);
    await stopped;
  } catch (error) {
    if ((error as Error).name !== 'AbortError') throw explain(error, settings);
  } finally {
    withdraw?.();
    try {
      await Promise.all([waiting?.close(), server?.close()]);
    } finally {
      await database?.close();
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
