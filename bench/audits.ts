import { READ_MODELS } from '@app/projections';
import { type Files, runCli } from './cli';
import { query } from './postgres';
import { row, times, whole } from './report';
import type { Service } from './service';
import { LOADS } from './writes';

/** Each command on the whole ledger, in events a second against the rate of batches just before and after it. */
export async function measureAudits(service: Service): Promise<void> {
  const batchRate = async (): Promise<number> => (await LOADS.batches.on(service)()).perSecond;
  const count = (): Promise<number> => service.figure('SELECT count(*) FROM events');
  let before = await batchRate();
  await service.vacuum();

  const measure = async (work: string, args: string, least: number, events: number, files?: Files): Promise<void> => {
    const { seconds, megabytes } = await runCli(service, args, files);
    const after = await batchRate();
    const batches = (before + after) / 2;
    before = after;
    const ratio = events / seconds / batches;
    const measured = `${whole(events / seconds)} a second, against ${whole(batches)}; ${whole(megabytes)} MB`;
    row(work, measured, times(ratio), `${least}x, under 300 MB`, ratio >= least && megabytes < 300);
  };

  const exported = await count();
  await runCli(service, 'export --changes', { output: 'changes.jsonl' });
  await measure(`\`export\` of ${whole(exported)} events`, 'export', 4, exported, { output: 'journal.jsonl' });
  await measure('`verify FILE`, with the rules', 'verify journal.jsonl --changes changes.jsonl', 5, exported);
  const piped = { input: 'journal.jsonl' };
  await measure('the same from standard input', 'verify - --changes changes.jsonl', 5, exported, piped);
  await measure('`verify`', 'verify', 2.5, await count());
  await measure('`rebuild`, with nothing to mend', 'rebuild', 1.5, await count());
  await query(service.databaseUrl, `TRUNCATE ${READ_MODELS.join()}`);
  await measure('`rebuild`, with every read model empty', 'rebuild', 1.5, await count());
}
