import { perKey, type Sql } from '@app/database';
import { BURN_FIRST, type Grant, GRANT_FIELDS, type GrantTerms } from '@app/domain';
import { byAccount, type Owned, withoutNulls } from '../owned';
import { TERM_COLUMNS } from './projection';

const TERMS = Object.keys(TERM_COLUMNS).join(', ');
const GRANT = `${TERMS}, remaining, held, scheduled`;
const OPTIONAL = Object.keys(GRANT_FIELDS);

/** Up to `most` of each account's grants with credits left. */
export async function readLiveGrants(sql: Sql, ids: readonly string[], most: number): Promise<Map<string, Grant[]>> {
  const rows = await perKey<Owned<Grant>>(
    sql,
    { account_id: 'uuid' },
    ids.map((account_id) => ({ account_id })),
    (ofAccount) => `SELECT account_id, ${GRANT} FROM grants WHERE ${ofAccount} AND live`,
    most,
  );
  return byAccount(rows.map((row) => withoutNulls(row, OPTIONAL)));
}

export type BurnPlace = [priority: number, expires_at: string | null, category: string, version: number];

const burnOrder = (priority: string, onlyFor: string, expiry: string, category: string, version: string): string =>
  `${priority}, ${onlyFor} IS NULL, coalesce(${expiry}, 'infinity'), ${category} <> ALL ($2), ${version}`;

/** Those with credits left, in burn order. */
export function listGrants(sql: Sql, accountId: string, after: BurnPlace | undefined, limit: number): Promise<Grant[]> {
  const order = burnOrder('priority', 'only_for', 'expires_at', 'category', 'version');
  const onlyFor = '(SELECT only_for FROM grants WHERE account_id = $1 AND version = $7::bigint)';
  const isLater = `(${order}) > (${burnOrder('$4::bigint', onlyFor, '$5::timestamptz', '$6::text', '$7::bigint')})`;
  return sql.query(
    `SELECT ${GRANT} FROM grants WHERE account_id = $1 AND live AND ${after ? isLater : 'true'}
     ORDER BY ${order} LIMIT $3`,
    [accountId, BURN_FIRST, limit, ...(after ?? [])],
  );
}

/** A refund cancels its consumption's debt through a grant that the next event empties. No caller ever had that one. */
const CANCELLED_DEBT = `category = 'refund' AND EXISTS (
  SELECT FROM events WHERE account_id = $1 AND version = grants.version + 1 AND details->>'debt_of' IS NOT NULL)`;

/** Used-up and ended ones too, newest first. */
export function listAllGrants(
  sql: Sql,
  accountId: string,
  before: number | undefined,
  limit: number,
): Promise<Grant[]> {
  return sql.query(
    `SELECT ${GRANT} FROM grants WHERE account_id = $1 AND ($2::bigint IS NULL OR version < $2)
     AND NOT (${CANCELLED_DEBT}) ORDER BY version DESC LIMIT $3`,
    [accountId, before, limit],
  );
}

export async function readGrantTerms(sql: Sql, keys: readonly Owned<{ id: string }>[]): Promise<Owned<GrantTerms>[]> {
  const rows = await perKey<Owned<GrantTerms>>(
    sql,
    { account_id: 'uuid', id: 'uuid' },
    keys,
    (ofAccount) => `SELECT account_id, ${TERMS} FROM grants WHERE ${ofAccount} AND id = wanted.id`,
  );
  return rows.map((row) => withoutNulls(row, OPTIONAL));
}
