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

/** The wallets come as one string: each is its id, its hash and its `xmin`. A batch takes 8% less time than with JSON. */
const [ID_END, HASH_END] = [36, 100];

/** Takes ownership of one shard's accounts until the transaction ends. Unless told to wait, it leaves out those that are taken. */
export async function lockWallets(tx: Sql, ids: readonly string[], wait: boolean): Promise<Locks> {
  const locked = `(
    SELECT string_agg(concat(account_id, encode(hash, 'hex'), xmin), ' ') FROM (
      SELECT account_id, hash, xmin FROM wallets
      WHERE account_id = ANY ($1::uuid[]) ORDER BY account_id FOR NO KEY UPDATE ${wait ? '' : 'SKIP LOCKED'}
    ) AS locked
  )`;
  // Citus cannot tell which shard an empty list is for.
  const [row] = await tx.query<{ now: Instant; xid: string; wallets: string | null }>(
    `SELECT ${ids.length > 0 ? locked : 'NULL'} AS wallets, pg_current_xact_id()::xid::text AS xid, now FROM ${CLOCK}`,
    ids.length > 0 ? [`{${ids.join()}}`] : [],
  );
  if (!row) throw new Error('The clock gave no time');

  const revisions = new Map<string, Revision>();
  for (const wallet of row.wallets?.split(' ') ?? []) {
    const revision = { hash: wallet.slice(ID_END, HASH_END), xmin: Number(wallet.slice(HASH_END)) };
    revisions.set(wallet.slice(0, ID_END), revision);
  }
  return { now: row.now, revisions, xid: Number(row.xid) };
}
