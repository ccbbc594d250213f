import { readFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { runCli } from './cli';
import { anyAccount, BATCH, pick } from './data';
import { heading, row, whole } from './report';
import type { Service } from './service';

const ROWS = 1_000_000;
const ALREADY_IN = 100_000;
const NINETY_DAYS = 90 * 86_400_000;

/** A file that is hard on memory: no ids, no order, and a tenth of its rows in the ledger already, from the API. */
export async function measureImport(service: Service): Promise<void> {
  const now = Date.now();
  const usage = Array.from({ length: ROWS }, () => ({
    account: anyAccount(),
    occurred_at: new Date(now - pick(NINETY_DAYS)).toISOString(),
    amount: 1 + pick(100),
  }));
  await service.repeat(ALREADY_IN / BATCH, 4, (on, n) =>
    service.consumeAll(on, usage.slice(n * BATCH, (n + 1) * BATCH)),
  );
  const lines = ['account,occurred_at,amount', ...usage.map((one) => Object.values(one).join())];
  await writeFile(join(service.folder, 'usage.csv'), lines.join('\n'));

  const { seconds, megabytes } = await runCli(service, 'import usage.csv --type consume --repeats skip --json');
  const { applied } = JSON.parse(readFileSync(join(service.folder, 'output'), 'utf8')) as { applied: number };
  service.acknowledged += applied;
  heading('Importing');
  row('a CSV of 1M rows', `${whole(seconds)} s, ${whole(megabytes)} MB`, '', 'under 300 MB', megabytes < 300);
  row('rows that it added', whole(applied), '', whole(ROWS - ALREADY_IN), applied === ROWS - ALREADY_IN);
}
