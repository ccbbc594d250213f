import { join } from 'node:path';
import type { Pool, Sql } from '@app/database';
import type { KeptCheckpoint } from '../checkpoint';
import type { Report } from '../fault';
import type { Verified } from '../journal/journal-check';
import { Thread } from '../thread';
import type { BooksQuestion } from './books.thread';
import { checkBooks } from './check-books';
import { countEvents } from './stored-journal';

export type Stage = 'checking' | 'replaying' | 'repairing';

export interface DatabaseOptions {
  readonly checkpoint?: KeptCheckpoint;
  /** Counts events while checking and replaying, and accounts while repairing. */
  readonly onProgress?: (stage: Stage, done: number, total: number) => void;
  /** A journal of more events than this is checked by a second thread. It needs the built code. */
  readonly threadFrom?: number;
}

/** Works on the journal as if it were sound, and tells how many events it has done. */
type Replay<T> = (onProgress: (done: number) => void) => Promise<T>;

const PROGRESS_MS = 100;

/** Checks the books and replays them, in the snapshot of `tx`. The replay counts only if the check ends. */
export async function checkAndReplay<T>(
  primary: Pool,
  tx: Sql,
  { checkpoint, onProgress, threadFrom = Infinity }: DatabaseOptions,
  report: Report,
  replay: Replay<T>,
): Promise<[Verified, T]> {
  const total = await countEvents(tx);
  const progressOf = (stage: Stage) => (done: number) => onProgress?.(stage, done, total);
  // A cluster cannot share its snapshots with another transaction.
  if (total > threadFrom && !tx.shards?.distributed) {
    const both = await sideBySide(primary, tx, checkpoint, progressOf('checking'), replay);
    if (both) return both;
  }
  return [await checkBooks(tx, checkpoint, progressOf('checking'), report), await replay(progressOf('replaying'))];
}

/**
 * Checking is about half of the CPU time, so a second thread does it during the replay. Gives nothing, with the replay
 * undone, unless that thread vouches for the books.
 */
async function sideBySide<T>(
  primary: Pool,
  tx: Sql,
  checkpoint: KeptCheckpoint | undefined,
  onProgress: (done: number) => void,
  replay: Replay<T>,
): Promise<[Verified, T] | undefined> {
  const [{ snapshot } = { snapshot: '' }] = await tx.query<{ snapshot: string }>(
    'SELECT pg_export_snapshot() AS snapshot',
  );
  await tx.query('SAVEPOINT unchecked');

  const checked = new Float64Array(new SharedArrayBuffer(8));
  let replayed = 0;
  let isDoubted = false;
  const thread = new Thread<BooksQuestion, Verified>(join(__dirname, 'books.thread.js'));
  const checking = thread.ask({ address: primary.address, snapshot, checkpoint, progress: checked }).then((answer) => {
    isDoubted = !answer;
    return answer;
  });
  const replaying = replay((done) => {
    if (isDoubted) throw new Error('The replay was given up');
    replayed = done;
  });

  const ticker = setInterval(() => onProgress(Math.min(checked[0] ?? 0, replayed)), PROGRESS_MS);
  await Promise.allSettled([checking, replaying]);
  clearInterval(ticker);
  await thread.end();

  const verified = await checking;
  if (verified) return [verified, await replaying];
  await tx.query('ROLLBACK TO unchecked');
  return undefined;
}
