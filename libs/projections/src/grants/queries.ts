import { perKey, type Sql } from '@app/database';
import { BURN_FIRST, type Grant, type GrantTerms } from '@app/domain';
import { byAccount, type Owned } from '../owned';
import { TERM_COLUMNS } from './projection';

const TERMS = Object.keys(TERM_COLUMNS).join(', ');

/** Up to `most` of each account's grants with credits left. */
export async function readLiveGrants(sql: Sql, ids: readonly string[], most: number): Promise<Map<string, Grant[]>> {
  const rows = await perKey<Owned<Grant>>(
    sql,
    { account_id: 'uuid' },
    ids.map((account_id) => ({ account_id })),
    (ofAccount) => `SELECT account_id, ${TERMS}, remaining, held FROM grants WHERE ${ofAccount} AND live`,
    most,
  );
  return byAccount(rows);
}

export type BurnPlace = [priority: number, expires_at: string | null, category: string, version: number];

const burnOrder = (priority: string, expiry: string, category: string, version: string): string =>
  `${priority}, coalesce(${expiry}, 'infinity'), ${category} <> ALL ($2), ${version}`;

/** Those with credits left, in burn order. */
export function listGrants(sql: Sql, accountId: string, after: BurnPlace | undefined, limit: number): Promise<Grant[]> {
  const order = burnOrder('priority', 'expires_at', 'category', 'version');
  const isLater = `(${order}) > (${burnOrder('$4::bigint', '$5::timestamptz', '$6::text', '$7::bigint')})`;
  return sql.query(
    `SELECT ${TERMS}, remaining, held FROM grants WHERE account_id = $1 AND live AND ${after ? isLater : 'true'}
     ORDER BY ${order} LIMIT $3`,
    [accountId, BURN_FIRST, limit, ...(after ?? [])],
  );
}

export function readGrantTerms(sql: Sql, keys: readonly Owned<{ id: string }>[]): Promise<Owned<GrantTerms>[]> {
  return perKey(
    sql,
    { account_id: 'uuid', id: 'uuid' },
    keys,
    (ofAccount) => `SELECT account_id, ${TERMS} FROM grants WHERE ${ofAccount} AND id = wanted.id`,
  );
}
