import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { closeSync, createReadStream, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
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

interface Files {
  /** Piped to standard input. */
  readonly input?: string;
  readonly output?: string;
}

interface Usage {
  readonly megabytes: number;
  readonly seconds: number;
  readonly processorMicroseconds: number;
}

/** Runs the CLI with its output in a file. Its peak resident memory needs Linux. */
async function run(
  dataDir: string,
  apiKey: string,
  args: string[],
  { input, output = 'output' }: Files,
): Promise<Usage> {
  const probe = `import fs from 'fs'; process.on('exit', () => fs.writeFileSync('status',
    JSON.stringify([fs.readFileSync('/proc/self/status', 'utf8'), process.cpuUsage()])))`;
  const stdout = openSync(join(dataDir, output), 'w');
  const started = Date.now();
  const child = spawn(process.execPath, ['--import', `data:text/javascript,${probe}`, MAIN, ...args], {
    cwd: dataDir,
    env: { LEDGER_DATA_DIR: dataDir, LEDGER_API_KEY: apiKey },
    stdio: [input ? 'pipe' : 'ignore', stdout, 'inherit'],
  });
  const piped = input && child.stdin ? pipeline(createReadStream(join(dataDir, input)), child.stdin) : undefined;
  await Promise.all([once(child, 'exit'), piped]).finally(() => closeSync(stdout));
  if (child.exitCode !== 0) throw new Error(`${args.join(' ')} failed`);

  const [status, { user, system }] = JSON.parse(readFileSync(join(dataDir, 'status'), 'utf8')) as [
    string,
    NodeJS.CpuUsage,
  ];
  return {
    megabytes: Number(/VmHWM:\s+(\d+)/.exec(status)?.[1]) / 1024,
    seconds: (Date.now() - started) / 1000,
    processorMicroseconds: user + system,
  };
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

    const measure = async (command: string, files: Files = {}): Promise<void> => {
      const { megabytes, seconds, processorMicroseconds } = await run(dataDir, secret, command.split(' '), files);
      const each = (processorMicroseconds / events).toFixed(1);
      console.log(`| \`${command}\` | ${whole(megabytes)} MB | ${seconds.toFixed(1)} s | ${each} µs |`);
    };
    console.log(`${whole(events)} events of ${whole(accounts)} accounts\n`);
    console.log('| command | peak memory | time | its processor time an event |\n| --- | --- | --- | --- |');
    await measure('export', { output: 'journal.jsonl' });
    await measure('export --changes', { output: 'changes.jsonl' });
    await measure('verify journal.jsonl --changes changes.jsonl');
    await measure('verify - --changes changes.jsonl', { input: 'journal.jsonl' });
    for (const command of ['export --format csv', 'export --account customer-7', 'rebuild', 'verify']) {
      await measure(command);
    }
  } finally {
    await service?.stop();
    await cleanUp();
  }
}

main(process.argv.slice(2).map(Number)).catch((error: unknown) => {
  console.error(error);
  process.exitCode = 1;
});
