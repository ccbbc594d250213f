import type { Sql } from '@app/database';

/** Whether one account is a member of the other, or both are members of one organization. */
export async function areLinked(sql: Sql, one: string, other: string): Promise<boolean> {
  const links = await sql.query(
    `SELECT account_id FROM members WHERE active AND member_id IN ($1, $2) GROUP BY account_id
     HAVING count(*) = 2 OR bool_or((account_id, member_id) IN (($1::uuid, $2::uuid), ($2, $1))) LIMIT 1`,
    [one, other],
  );
  return links.length > 0;
}

/** Whether the account, or an organization that it belongs to, is on a pro plan. */
export async function isPro(sql: Sql, accountId: string): Promise<boolean> {
  const proPlans = await sql.query(
    `SELECT 1 FROM terms JOIN plans ON code = plan
     WHERE is_pro AND account_id = ANY ($1::uuid || ARRAY(SELECT account_id FROM members WHERE member_id = $1 AND active))
     LIMIT 1`,
    [accountId],
  );
  return proPlans.length > 0;
}
