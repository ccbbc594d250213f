import type { Pool } from '@app/database';
import type { VerifyOptions } from '../file/verify-file';
import type { Verified } from '../journal/journal-check';
import { checkReadModels } from './compare';
import { replayAll } from './replay';
import { shadowReadModels } from './shadows';
import { checkStoredJournal } from './stored-journal';

export type Stage = 'checking' | 'replaying' | 'repairing';

export interface DatabaseOptions extends VerifyOptions {
  /** Counts events while checking and replaying, and accounts while repairing. */
  readonly onProgress?: (stage: Stage, done: number, total: number) => void;
}

/** An audit takes as long as the journal is, so its bound only ends one that hangs. */
export const AUDIT_TIMEOUT_MS = 24 * 3_600_000;

/** Checks the journal, and every read model against a replay, in one snapshot. Throws the first `Fault`. */
export function verifyDatabase(primary: Pool, { checkpoint, onProgress }: DatabaseOptions = {}): Promise<Verified> {
  return primary.transaction(
    async (tx) => {
      const verified = await checkStoredJournal(tx, checkpoint, (done, total) => onProgress?.('checking', done, total));
      const schema = await shadowReadModels(tx);
      // From here on PostgreSQL lets it write to the shadows alone.
      await tx.query('SET TRANSACTION READ ONLY');
      await replayAll(tx, (done) => onProgress?.('replaying', done, verified.events));
      await checkReadModels(tx, schema);
      return verified;
    },
    { isolation: 'REPEATABLE READ', timeoutMs: AUDIT_TIMEOUT_MS },
  );
}
