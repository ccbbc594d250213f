import type { Pool, Sql } from '@app/database';
import type { KeptCheckpoint } from '../checkpoint';
import { Fault, type Report, stop } from '../fault';
import { JournalCheck, type Verified } from '../journal/journal-check';
import { auditTransaction } from './audit-transaction';
import { checkReadModels } from './compare';
import { replayAll } from './replay';
import { checkAliases, checkGuards, checkTimesAreWhole } from './safeguards';
import { shadowReadModels } from './shadows';
import { checkLoggedTables, readStoredChanges } from './stored-changes';
import { checkStoredJournal } from './stored-journal';

export type Stage = 'checking' | 'replaying' | 'repairing';

export interface DatabaseOptions {
  readonly checkpoint?: KeptCheckpoint;
  /** Counts events while checking and replaying, and accounts while repairing. */
  readonly onProgress?: (stage: Stage, done: number, total: number) => void;
}

/** Checks the books, and last every read model against a replay, in one snapshot. Throws the first `Fault`. */
export function verifyDatabase(primary: Pool, options: DatabaseOptions = {}): Promise<Verified> {
  return auditTransaction(primary, { isolation: 'REPEATABLE READ' }, async (tx) => {
    const verified = await checkBooks(tx, options, stop);
    const schema = await shadowReadModels(tx);
    // From here on PostgreSQL lets it write to the shadows alone.
    await tx.query('SET TRANSACTION READ ONLY');
    await replayAll(tx, (done) => options.onProgress?.('replaying', done, verified.events));
    await checkReadModels(tx, schema);
    return verified;
  });
}

/** Checks all but the read models. A journal that does not hash or chain is thrown, and any other fault is reported. */
export async function checkBooks(
  tx: Sql,
  { checkpoint, onProgress }: DatabaseOptions,
  report: Report,
): Promise<Verified> {
  const reported = (error: unknown): undefined => {
    if (!(error instanceof Fault)) throw error;
    report(error);
  };
  const log = await readStoredChanges(tx, checkpoint?.changes).catch(reported);
  const check = new JournalCheck({ kept: checkpoint, log, report });
  const verified = await checkStoredJournal(tx, check, (done, total) => onProgress?.('checking', done, total)).finally(
    () => check.close(),
  );
  for (const checkMore of [checkTimesAreWhole, checkAliases, checkLoggedTables, checkGuards]) {
    await checkMore(tx).catch(reported);
  }
  return verified;
}
