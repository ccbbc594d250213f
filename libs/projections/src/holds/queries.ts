import { perKey, type Sql } from '@app/database';
import type { Hold } from '@app/domain';
import { byAccount, type Owned } from '../owned';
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
