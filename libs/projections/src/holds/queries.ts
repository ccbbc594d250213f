import { perKey, type Sql } from '@app/database';
import type { Hold } from '@app/domain';
import { byAccount, type Owned, withoutNulls } from '../owned';
import { HOLD_COLUMNS, type HoldStatus, type StoredHold } from './projection';

const COLUMNS = `account_id, ${Object.keys(HOLD_COLUMNS).join(', ')}`;

/** Up to `most` of each account's open holds. */
export async function readOpenHolds(sql: Sql, ids: readonly string[], most: number): Promise<Map<string, Hold[]>> {
  const rows = await perKey<Owned<Hold>>(
    sql,
    { account_id: 'uuid' },
    ids.map((account_id) => ({ account_id })),
    (ofAccount) => `SELECT ${COLUMNS} FROM holds WHERE ${ofAccount} AND status = 'open'`,
    most,
  );
  return byAccount(rows.map((row) => withoutNulls(row, ['so_far', 'described'])));
}

/** The entry that captured a hold. `cost` is its exact cost, or else its amount. */
export interface Capture {
  readonly entry_id: string;
  readonly actor: string;
  readonly cost: string;
}

export interface HoldFilter {
  readonly id?: string;
  readonly status?: HoldStatus;
  readonly memberId?: string;
  readonly before?: number;
  readonly limit: number;
}

/** Newest first. */
export function listHolds(
  sql: Sql,
  accountId: string,
  { id, status, memberId, before, limit }: HoldFilter,
): Promise<(StoredHold & { capture: Capture | null })[]> {
  // Were the account named too, a planner without statistics might read all of its events through another index.
  return sql.query(
    `SELECT *, CASE WHEN status = 'captured' THEN (
       SELECT json_build_object('entry_id', id, 'actor', details ->> 'actor', 'cost', coalesce(details ->> 'cost', (-delta)::text))
       FROM events WHERE ${sql.shards?.distributed ? 'account_id = $1' : 'true'}
         AND type = 'consume' AND details ->> 'hold_id' = page.id::text LIMIT 1
     ) END AS capture
     FROM (
       SELECT * FROM holds
       WHERE account_id = $1 AND ($2::text IS NULL OR status = $2) AND ($3::bigint IS NULL OR version < $3)
         AND ($5::uuid IS NULL OR member_id = $5) AND ($6::uuid IS NULL OR id = $6)
       ORDER BY version DESC LIMIT $4
     ) AS page ORDER BY version DESC`,
    [accountId, status, before, limit, memberId, id],
  );
}
