import { LedgerClient } from '@app/client';
import { counted, grouped, ImportError } from '@app/importer';
import { readSettings, resolveEndpoint, UserError } from '@app/settings';
import { progressBar } from '../progress';

// What `import` and `import-accounts` do alike.

export interface RunFlags {
  dryRun?: boolean;
  json?: boolean;
}

interface CheckedFile {
  notes: readonly string[];
  summary: readonly string[];
  close(): void;
}

export interface Counts {
  applied: number;
  replayed: number;
  refused: number;
  skipped?: number;
  interruption?: string;
}

/** About half a minute, which rides out a restart or a failover. */
const RETRIES = 10;
export const [ALL_IN, SOME_LEFT_OUT, NOTHING_WRITTEN] = [0, 1, 2];

/** Checks a file, says what it holds, and hands it to `send`. Returns the exit code. */
export async function withCheckedFile<Plan extends CheckedFile>(
  check: (onProgress: (rows: number) => void) => Promise<Plan>,
  send: (plan: Plan) => Promise<number>,
): Promise<number> {
  const checking = progressBar('Checking', 'rows');
  let plan: Plan | undefined;
  try {
    plan = await check((rows) => checking.update(rows)).finally(() => checking.clear());
    for (const line of [...plan.notes, ...plan.summary]) console.error(line);
    return await send(plan);
  } catch (error) {
    if (!(error instanceof ImportError || error instanceof UserError)) throw error;
    for (const line of error.message.split('\n')) console.error(`credit-ledger: ${line}`);
    console.error('Nothing was written.');
    return NOTHING_WRITTEN;
  } finally {
    plan?.close();
  }
}

export function connect(retries = RETRIES): LedgerClient {
  return new LedgerClient({ ...resolveEndpoint(readSettings(process.env)), retries });
}

/** A dry run needs no ledger, and does not wait for one. */
export function connectIfSet(): LedgerClient | undefined {
  try {
    return connect(2);
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}

/** `missing` says what the ledger lacks. The exit code is the one that a real run would then have. */
export function reportDryRun(rows: string, skipped: number, missing: readonly string[], { json }: RunFlags): number {
  for (const line of missing) console.error(`credit-ledger: ${line}`);
  const verdict = missing.length > 0 ? `Of ${rows}, the ledger would refuse some.` : `${rows} can be imported.`;
  const sentence = `${verdict} Nothing was sent.`;
  if (json) console.error(sentence);
  console.log(json ? asJson({ applied: 0, replayed: 0, refused: 0, skipped }) : sentence);
  return missing.length > 0 ? SOME_LEFT_OUT : ALL_IN;
}

/** Prints the counts, and then `hints`. `rowCount` is the rows that there were to send. */
export function reportCounts(counts: Counts, rowCount: number, { json }: RunFlags, hints: string[] = []): number {
  const { applied, replayed, refused, skipped, interruption } = counts;
  const leftOut = skipped ? `, ${grouped(skipped)} left out` : '';
  const sentence = `${counted(applied, 'row')} applied, ${grouped(replayed)} already in, ${grouped(refused)} refused${leftOut}.`;
  console.log(json ? asJson(counts) : sentence);
  for (const hint of hints) console.error(hint);
  if (interruption !== undefined) {
    console.error(
      `credit-ledger: stopped with ${counted(rowCount - applied - replayed - refused, 'row')} to go. ${interruption}`,
    );
    console.error('Run the same command again to finish: nothing is added twice.');
  }
  return refused > 0 || interruption !== undefined ? SOME_LEFT_OUT : ALL_IN;
}

function asJson({ applied, replayed, refused, skipped }: Counts): string {
  return JSON.stringify({ applied, replayed, refused, skipped: skipped || undefined });
}
