import { CLOCK, type Sql } from '@app/database';
import type { Instant } from '@app/domain';

/** It differs once anyone has written to a wallet. */
export interface Revision {
  /** The transaction that wrote the row. It also moves when a rebuild repairs the account. */
  readonly xmin: number;
  /** Of the account's last event. It tells two histories apart, should a restore or a failover reuse transaction ids. */
  readonly hash: string;
}

export interface Locks {
  readonly now: Instant;
  /** Of each account that was locked. */
  readonly revisions: ReadonlyMap<string, Revision>;
  /** The `xmin` of what this transaction writes. */
  readonly xid: number;
}

/** Takes ownership of one shard's accounts until the transaction ends. Unless told to wait, it leaves out those that are taken. */
export async function lockWallets(tx: Sql, ids: readonly string[], wait: boolean): Promise<Locks> {
  const locked = `(
    SELECT json_agg(json_build_array(account_id, encode(hash, 'hex'), xmin::text::bigint)) FROM (
      SELECT account_id, hash, xmin FROM wallets
      WHERE account_id = ANY ($1::uuid[]) ORDER BY account_id FOR NO KEY UPDATE ${wait ? '' : 'SKIP LOCKED'}
    ) AS locked
  )`;
  // Citus cannot tell which shard an empty list is for.
  const [row] = await tx.query<{ now: Instant; xid: string; wallets: [string, string, number][] | null }>(
    `SELECT ${ids.length > 0 ? locked : 'NULL'} AS wallets, pg_current_xact_id()::xid::text AS xid, now FROM ${CLOCK}`,
    ids.length > 0 ? [ids] : [],
  );
  if (!row) throw new Error('The clock gave no time');

  const revisions = new Map(row.wallets?.map(([id, hash, xmin]) => [id, { hash, xmin }]));
  return { now: row.now, revisions, xid: Number(row.xid) };
}
