import type { Sql } from '@app/database';
import type { PlanVersion } from '@app/domain';
import { notFound } from '../refused';

/** Each plan's versions, oldest first. */
export async function readPlanVersions(sql: Sql, codes: readonly string[]): Promise<Map<string, PlanVersion[]>> {
  if (codes.length === 0) return new Map();
  const rows = await sql.query<PlanVersion & { code: string }>(
    'SELECT code, monthly_credits, rollover_limit, changed_at FROM plan_versions WHERE code = ANY ($1) ORDER BY id',
    [codes],
  );
  return new Map(codes.map((code) => [code, rows.filter((row) => row.code === code)]));
}

/** Plans are never removed, so the answer still holds when the command is written. */
export async function requirePlan(sql: Sql, code: string | null | undefined): Promise<void> {
  if (code == null) return;
  const found = await sql.query('SELECT FROM plan_versions WHERE code = $1 LIMIT 1', [code]);
  if (found.length === 0) throw notFound(`plan ${JSON.stringify(code)}`);
}
