import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ACCOUNT_TABLES, LEDGER_TABLES } from '@app/projections';
import { query } from './postgres';
import { row, times, whole } from './report';
import type { Service } from './service';

const MAIN = join(__dirname, '../apps/cli/src/main.js');
const NOTE_MEMORY = `import fs from 'fs'; process.on('exit', () => fs.writeFileSync('status', fs.readFileSync('/proc/self/status')))`;

/** Runs the CLI with its output in a file. Its peak memory needs Linux's /proc. */
async function run(service: Service, args: string, output: string): Promise<{ seconds: number; megabytes: number }> {
  const { folder, environment } = service;
  const stdout = openSync(join(folder, output), 'w');
  const started = performance.now();
  const child = spawn(process.execPath, ['--import', `data:text/javascript,${NOTE_MEMORY}`, MAIN, ...args.split(' ')], {
    cwd: folder,
    env: environment,
    stdio: ['ignore', stdout, 'inherit'],
  });
  await once(child, 'exit').finally(() => closeSync(stdout));
  if (child.exitCode !== 0) throw new Error(`${args} failed`);
  const kilobytes = Number(/VmHWM:\s+(\d+)/.exec(readFileSync(join(folder, 'status'), 'utf8'))?.[1]);
  return { seconds: (performance.now() - started) / 1000, megabytes: kilobytes / 1024 };
}

/** Each command on the whole ledger, in events a second against the rate at which batches write them. */
export async function measureAudits(service: Service, batchRate: number): Promise<void> {
  await service.sealed();
  await service.vacuum();
  const events = await service.figure('SELECT count(*) FROM events');
  const measure = async (work: string, args: string, least: number, output = 'output'): Promise<void> => {
    const { seconds, megabytes } = await run(service, args, output);
    const ratio = events / seconds / batchRate;
    const measured = `${whole(events / seconds)} a second, ${whole(megabytes)} MB`;
    row(work, measured, times(ratio), `${least}x, under 300 MB`, ratio >= least && megabytes < 300);
  };

  await run(service, 'export --changes', 'changes.jsonl');
  await measure(`\`export\` of ${whole(events)} events`, 'export', 4, 'journal.jsonl');
  await measure('`verify FILE`, with the rules', 'verify journal.jsonl --changes changes.jsonl', 5);
  await measure('`verify`', 'verify', 2.5);
  await measure('`rebuild`, with nothing to mend', 'rebuild', 1.5);
  await query(
    service.databaseUrl,
    `TRUNCATE ${[...ACCOUNT_TABLES, ...LEDGER_TABLES.map(({ table }) => table)].join()}`,
  );
  await measure('`rebuild`, with every read model empty', 'rebuild', 1.5);
}
