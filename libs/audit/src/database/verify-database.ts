import type { Pool } from '@app/database';
import { stop } from '../fault';
import type { Verified } from '../journal/journal-check';
import { auditTransaction } from './audit-transaction';
import { checkAndReplay, type DatabaseOptions } from './check-and-replay';
import { checkReadModels } from './compare';
import { replayAll } from './replay';
import { shadowReadModels } from './shadows';

/** Checks the books, and last every read model against a replay, in one snapshot. Throws the first `Fault`. */
export function verifyDatabase(primary: Pool, options: DatabaseOptions = {}): Promise<Verified> {
  return auditTransaction(primary, { isolation: 'REPEATABLE READ' }, async (tx) => {
    const [verified] = await checkAndReplay(primary, tx, options, stop, async (onProgress) => {
      const schema = await shadowReadModels(tx);
      // From here on PostgreSQL lets it write to the shadows alone.
      await tx.query('SET TRANSACTION READ ONLY');
      await replayAll(tx, onProgress);
      await checkReadModels(tx, schema);
    });
    return verified;
  });
}
