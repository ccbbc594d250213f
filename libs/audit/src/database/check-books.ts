import type { Sql } from '@app/database';
import type { KeptCheckpoint } from '../checkpoint';
import { Fault, type Report } from '../fault';
import { JournalCheck, type Verified } from '../journal/journal-check';
import { checkAliases, checkGuards, checkTimesAreWhole } from './safeguards';
import { checkLoggedTables, readStoredChanges } from './stored-changes';
import { checkStoredJournal } from './stored-journal';

/** Checks all but the read models. A journal that does not hash or chain is thrown, and any other fault is reported. */
export async function checkBooks(
  tx: Sql,
  checkpoint: KeptCheckpoint | undefined,
  onProgress: (done: number) => void,
  report: Report,
): Promise<Verified> {
  const reported = (error: unknown): undefined => {
    if (!(error instanceof Fault)) throw error;
    report(error);
  };
  const log = await readStoredChanges(tx, checkpoint?.changes).catch(reported);
  const sandbox = (await tx.query('SELECT 1 FROM ledger WHERE sandbox')).length > 0;
  const check = new JournalCheck({ kept: checkpoint, log, sandbox, report });
  const verified = await checkStoredJournal(tx, check, onProgress).finally(() => check.close());
  for (const checkMore of [checkTimesAreWhole, checkAliases, checkLoggedTables, checkGuards]) {
    await checkMore(tx).catch(reported);
  }
  return verified;
}
