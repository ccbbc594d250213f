import type { Sql } from '@app/database';
import type { PlanVersion } from '@app/domain';
import { notFound } from '../refused';

/** Each plan's versions, oldest first. */
export async function readPlanVersions(sql: Sql, codes: readonly string[]): Promise<Map<string, PlanVersion[]>> {
  if (codes.length === 0) return new Map();
  const rows = await sql.query<PlanVersion & { code: string }>(
    `SELECT code, row_number() OVER (PARTITION BY code ORDER BY id) AS version, changed_at,
       monthly_credits, daily_credits, weekly_credits, rollover_limit, only_for
     FROM plan_versions WHERE code = ANY ($1) ORDER BY id`,
    [codes],
  );
  return new Map(codes.map((code) => [code, rows.filter((row) => row.code === code)]));
}

/** The latest version. Plans are never removed, so this one still exists when the command is written. */
export async function requirePlan(sql: Sql, code: string | null | undefined): Promise<PlanVersion | undefined> {
  if (code == null) return undefined;
  const plan = (await readPlanVersions(sql, [code])).get(code)?.at(-1);
  if (!plan) throw notFound(`plan ${JSON.stringify(code)}`);
  return plan;
}
