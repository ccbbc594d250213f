import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { insertAll, openDatabase, type Pool } from '@app/database';
import { type Account, type Command, type Context, decide, decideOpening, type Facts, isRefusal } from '@app/domain';
import { append, chain, type ChainedEvent, seal } from '@app/journal';
import { ADMIN_KEY_ID } from '@app/keys';
import { readSettings } from '@app/settings';
import { whole } from './report';
import { Service } from './service';

const MAIN = join(__dirname, '../apps/cli/src/main.js');
const NO_FACTS = { invoiceTopup: () => undefined } as unknown as Facts;
const START = Date.parse('2026-01-01T00:00:00Z');

/** Each account is opened, topped up, and then consumes in turn with the others. */
function* history(events: number, accounts: number): Generator<ChainedEvent> {
  const latest = new Map<number, { account: Account; hash: string }>();
  for (let n = 0; n < events; n++) {
    const before = latest.get(n % accounts);
    const origin = { actor: ADMIN_KEY_ID, idempotency_key: randomUUID(), idempotency_space: 'backend' };
    const context: Context = {
      now: new Date(START + n * 7_000).toISOString(),
      origin,
      facts: NO_FACTS,
      newId: randomUUID,
    };
    const command: Command =
      n < 2 * accounts
        ? { type: 'topup', amount: 1e9, category: 'purchased', priority: 50 }
        : { type: 'consume', amount: 3, model: `model-${n % 7}`, agent_id: `agent-${n % 3}`, input_tokens: 1200 };
    const decision = before
      ? decide(before.account, command, context)
      : decideOpening(
          randomUUID(),
          { type: 'open_account', kind: 'user', external_id: `customer-${n}`, terms: {} },
          context,
        );
    if (isRefusal(decision)) throw new Error(decision.detail);

    for (const { event, account } of decision.steps) {
      const chained = chain(event, before?.hash ?? null);
      if (n + accounts < events) latest.set(n % accounts, { account, hash: chained.hash });
      yield chained;
    }
  }
}

/** Straight into the journal, which is quicker than the API and leaves `rebuild` every read model to make. */
async function store(pool: Pool, events: Iterable<ChainedEvent>): Promise<void> {
  const waiting: ChainedEvent[] = [];
  const flush = (): Promise<number> => insertAll(pool, append(waiting.splice(0))).then(() => seal(pool));
  for (const event of events) if (waiting.push(event) === 2000) await flush();
  await flush();
}

/** Runs the CLI with its output in a file, and prints its time and its peak resident memory, which needs Linux. */
async function measure(dataDir: string, apiKey: string, args: string[], output = 'output'): Promise<void> {
  const probe = `import fs from 'fs'; process.on('exit', () => fs.writeFileSync('status', fs.readFileSync('/proc/self/status')))`;
  const stdout = openSync(join(dataDir, output), 'w');
  const started = Date.now();
  const child = spawn(process.execPath, ['--import', `data:text/javascript,${probe}`, MAIN, ...args], {
    cwd: dataDir,
    env: { LEDGER_DATA_DIR: dataDir, LEDGER_API_KEY: apiKey },
    stdio: ['ignore', stdout, 'inherit'],
  });
  await once(child, 'exit').finally(() => closeSync(stdout));
  if (child.exitCode !== 0) throw new Error(`${args.join(' ')} failed`);

  const peak = Number(/VmHWM:\s+(\d+)/.exec(readFileSync(join(dataDir, 'status'), 'utf8'))?.[1]) / 1024;
  console.log(`| \`${args.join(' ')}\` | ${whole(peak)} MB | ${((Date.now() - started) / 1000).toFixed(1)} s |`);
}

async function main([events = 1_000_000, accounts = 10_000]: number[]): Promise<void> {
  const dataDir = mkdtempSync(join(tmpdir(), 'credit-ledger-bench-'));
  const database = await openDatabase(readSettings({ LEDGER_DATA_DIR: dataDir }), { migrate: true });
  const cleanUp = (): Promise<void> => database.close().finally(() => rmSync(dataDir, { recursive: true }));
  process.once('SIGINT', () => void cleanUp().finally(() => process.exit(130)));
  let service: Service | undefined;
  try {
    await store(database.writes, history(events, accounts));
    service = await Service.start(database.url, dataDir);
    const { secret } = await service.json<{ secret: string }>({
      method: 'POST',
      path: '/v1/keys',
      body: { name: 'auditor', scopes: ['audit'] },
    });

    console.log(
      `${whole(events)} events of ${whole(accounts)} accounts\n\n| command | peak memory | time |\n| --- | --- | --- |`,
    );
    await measure(dataDir, secret, ['export'], 'journal.jsonl');
    await measure(dataDir, secret, ['export', '--format', 'csv']);
    await measure(dataDir, secret, ['verify', 'journal.jsonl']);
    await measure(dataDir, secret, ['rebuild']);
    await measure(dataDir, secret, ['verify']);
    await measure(dataDir, secret, ['export', '--account', 'customer-7']);
  } finally {
    await service?.stop();
    await cleanUp();
  }
}

main(process.argv.slice(2).map(Number)).catch((error: unknown) => {
  console.error(error);
  process.exitCode = 1;
});
