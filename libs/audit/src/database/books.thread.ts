// Vouches for the books in a snapshot that another transaction has exported.
import { Pool, type PoolAddress } from '@app/database';
import type { KeptCheckpoint } from '../checkpoint';
import { stop } from '../fault';
import type { Verified } from '../journal/journal-check';
import { answerWith } from '../thread';
import { auditTransaction } from './audit-transaction';
import { checkBooks } from './check-books';

export interface BooksQuestion {
  readonly address: PoolAddress;
  readonly snapshot: string;
  readonly checkpoint: KeptCheckpoint | undefined;
  /** Its one cell counts the events that have been checked. */
  readonly progress: Float64Array;
}

answerWith(({ address, snapshot, checkpoint, progress }: BooksQuestion): Promise<Verified> => {
  const pool = new Pool({ ...address, name: 'audit', size: 1, timeoutMs: 10_000 });
  return auditTransaction(pool, { isolation: 'REPEATABLE READ' }, async (tx) => {
    await tx.query(`SET TRANSACTION SNAPSHOT '${snapshot}'`);
    return checkBooks(tx, checkpoint, (done) => (progress[0] = done), stop);
  }).finally(() => pool.close());
});
