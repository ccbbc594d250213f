import type { Sql } from '@app/database';
import type { Instant } from '@app/domain';

export interface Locks {
  readonly now: Instant;
  /** For each account that was locked, a text that differs once anyone has written to its wallet. */
  readonly revisions: Readonly<Record<string, string>>;
  /** The revision that a wallet will have if this transaction ends its account on that hash. */
  revisionAt(hash: string): string;
}

/**
 * Takes ownership of one shard's accounts until the transaction ends. Unless told to wait, it leaves out those that are taken.
 * A revision has the row's `xmin`, which moves when a rebuild repairs the account, and the hash of its last event,
 * which tells two histories apart should a restore or a failover reuse transaction ids.
 */
export async function lockWallets(tx: Sql, ids: readonly string[], wait: boolean): Promise<Locks> {
  const locked = `(
    SELECT json_object_agg(account_id, revision) FROM (
      SELECT account_id, xmin::text || encode(hash, 'hex') AS revision FROM wallets
      WHERE account_id = ANY ($1) ORDER BY account_id FOR NO KEY UPDATE ${wait ? '' : 'SKIP LOCKED'}
    ) AS locked
  )`;
  // Citus cannot tell which shard an empty list is for.
  const [row] = await tx.query<{ now: Instant; xid: string; revisions: Record<string, string> | null }>(
    `SELECT ${ids.length > 0 ? locked : 'NULL'} AS revisions, pg_current_xact_id()::xid::text AS xid, now FROM clock`,
    ids.length > 0 ? [ids] : [],
  );
  if (!row) throw new Error('The clock gave no time');
  return { now: row.now, revisions: row.revisions ?? {}, revisionAt: (hash) => row.xid + hash };
}
