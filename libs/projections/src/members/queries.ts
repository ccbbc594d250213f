import { perKey, type Sql } from '@app/database';
import type { Credits, Member } from '@app/domain';
import type { Owned } from '../owned';

export interface MemberFilter {
  readonly only?: string;
  readonly after?: string;
  readonly limit?: number;
}

/** Also those who have left. */
export function readMembers(sql: Sql, keys: readonly Owned<{ member_id: string }>[]): Promise<Owned<Member>[]> {
  return perKey(
    sql,
    { account_id: 'uuid', member_id: 'uuid' },
    keys,
    (ofAccount) => `SELECT * FROM members WHERE ${ofAccount} AND member_id = wanted.member_id`,
  );
}

/** Present members by id, each with the sum of its open holds. */
export function listMembers(
  sql: Sql,
  accountId: string,
  filter: MemberFilter,
): Promise<(Member & { held: Credits })[]> {
  return sql.query(
    `SELECT *, (
       SELECT coalesce(sum(amount), 0)::bigint FROM holds
       WHERE account_id = $1 AND member_id = members.member_id AND status = 'open'
     ) AS held
     FROM members
     WHERE account_id = $1 AND active AND ($2::uuid IS NULL OR member_id = $2) AND ($3::uuid IS NULL OR member_id > $3)
     ORDER BY member_id LIMIT $4`,
    [accountId, filter.only, filter.after, filter.limit],
  );
}
