import { type Pool, type Sql, steadyTransaction, type TransactionOptions } from '@app/database';
import { lockChanges } from '@app/journal';

/** An audit takes as long as the journal is, so its bound only ends one that hangs. */
const TIMEOUT_MS = 24 * 3_600_000;

interface AuditOptions extends Pick<TransactionOptions, 'isolation'> {
  /** No other transaction that asks for this runs beside it. */
  readonly alone?: boolean;
}

export function auditTransaction<T>(
  primary: Pool,
  { isolation, alone }: AuditOptions,
  work: (tx: Sql) => Promise<T>,
): Promise<T> {
  const options = { isolation, timeoutMs: TIMEOUT_MS };
  // A worker's snapshot must have no event that rests on a plan or a key which the coordinator's lacks.
  if (primary.shards?.distributed) return steadyTransaction(primary, work, { ...options, pause: lockChanges });

  return primary.transaction(async (tx) => {
    // This conflicts with no read or write. Unlike an advisory lock it comes before the snapshot, which therefore has
    // the work of the transaction that it waited for.
    if (alone) await tx.query('LOCK TABLE ledger IN SHARE UPDATE EXCLUSIVE MODE');
    return work(tx);
  }, options);
}
