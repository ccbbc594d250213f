import { perKey, type Sql } from '@app/database';
import type { Hold } from '@app/domain';
import { byAccount, type Owned } from '../owned';
import type { HoldStatus, StoredHold } from './projection';

/** Each account's open holds, soonest to lapse first. */
export async function readOpenHolds(sql: Sql, accountIds: readonly string[]): Promise<Map<string, Hold[]>> {
  if (accountIds.length === 0) return new Map();
  const rows = await sql.query<Owned<Hold>>(
    `SELECT account_id, id, version, member_id, amount, pins, placed_by, expires_at, created_at FROM holds
     WHERE account_id = ANY ($1) AND status = 'open' ORDER BY expires_at, version`,
    [accountIds],
  );
  return byAccount(rows);
}

export function readHolds(sql: Sql, keys: readonly Owned<{ id: string }>[]): Promise<StoredHold[]> {
  return perKey(
    sql,
    { account_id: 'uuid', id: 'uuid' },
    keys,
    (ofAccount) => `SELECT * FROM holds WHERE ${ofAccount} AND id = wanted.id`,
  );
}

/** Newest first. */
export function listHolds(
  sql: Sql,
  accountId: string,
  { status, memberId, before, limit }: { status?: HoldStatus; memberId?: string; before?: number; limit: number },
): Promise<StoredHold[]> {
  return sql.query(
    `SELECT * FROM holds
     WHERE account_id = $1 AND ($2::text IS NULL OR status = $2) AND ($3::bigint IS NULL OR version < $3)
       AND ($5::uuid IS NULL OR member_id = $5)
     ORDER BY version DESC LIMIT $4`,
    [accountId, status, before, limit, memberId],
  );
}
