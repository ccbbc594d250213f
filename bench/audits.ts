import { ACCOUNT_TABLES, LEDGER_TABLES } from '@app/projections';
import { type Files, runCli } from './cli';
import { query } from './postgres';
import { row, times, whole } from './report';
import type { Service } from './service';

/** Each command on the whole ledger, in events a second against the rate at which batches write them. */
export async function measureAudits(service: Service, batchRate: number): Promise<void> {
  await service.sealed();
  await service.vacuum();
  const events = await service.figure('SELECT count(*) FROM events');
  const measure = async (work: string, args: string, least: number, files?: Files): Promise<void> => {
    const { seconds, megabytes } = await runCli(service, args, files);
    const ratio = events / seconds / batchRate;
    const measured = `${whole(events / seconds)} a second, ${whole(megabytes)} MB`;
    row(work, measured, times(ratio), `${least}x, under 300 MB`, ratio >= least && megabytes < 300);
  };

  await runCli(service, 'export --changes', { output: 'changes.jsonl' });
  await measure(`\`export\` of ${whole(events)} events`, 'export', 4, { output: 'journal.jsonl' });
  await measure('`verify FILE`, with the rules', 'verify journal.jsonl --changes changes.jsonl', 5);
  await measure('the same from standard input', 'verify - --changes changes.jsonl', 5, { input: 'journal.jsonl' });
  await measure('`verify`', 'verify', 2.5);
  await measure('`rebuild`, with nothing to mend', 'rebuild', 1.5);
  await query(
    service.databaseUrl,
    `TRUNCATE ${[...ACCOUNT_TABLES, ...LEDGER_TABLES.map(({ table }) => table)].join()}`,
  );
  await measure('`rebuild`, with every read model empty', 'rebuild', 1.5);
}
