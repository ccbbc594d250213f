import { perKey, type Sql } from '@app/database';
import { burnOrder, type Grant, type GrantTerms } from '@app/domain';
import { byAccount, type Owned } from '../owned';

const TERMS = 'account_id, id, version, category, amount, priority, expires_at, created_at, paid';

/** Each account's grants with credits left, in burn order. */
export async function readLiveGrants(sql: Sql, accountIds: readonly string[]): Promise<Map<string, Grant[]>> {
  const rows = await sql.query<Owned<Grant>>(
    `SELECT ${TERMS}, remaining, held FROM grants WHERE account_id = ANY ($1) AND live`,
    [accountIds],
  );
  return byAccount(rows.sort(burnOrder));
}

export function readGrantTerms(sql: Sql, keys: readonly Owned<{ id: string }>[]): Promise<Owned<GrantTerms>[]> {
  return perKey(
    sql,
    { account_id: 'uuid', id: 'uuid' },
    keys,
    (ofAccount) => `SELECT ${TERMS} FROM grants WHERE ${ofAccount} AND id = wanted.id`,
  );
}
