import type { Sql } from '@app/database';
import type { Instant } from '@app/domain';

/** Counting stops here, so that it stays cheap after a long outage. */
export const MAX_COUNTED = 10_000;

/** What has not reached one webhook's receiver. */
export interface Health {
  readonly pending: number;
  readonly pending_since: Instant | null;
  readonly failed: number;
  readonly last_failure: { readonly at: Instant; readonly status: number | null; readonly error: string | null } | null;
}

type Row = Omit<Health, 'last_failure'> & (NonNullable<Health['last_failure']> | { at: null });

export async function withHealth<T extends { id: string }>(
  sql: Sql,
  webhooks: T[],
): Promise<(T & { health: Health })[]> {
  const rows = await sql.query<Row>(
    `SELECT health.* FROM unnest($1::uuid[]) WITH ORDINALITY AS asked (wanted, place), LATERAL (
       WITH undelivered AS (
         (SELECT * FROM deliveries WHERE webhook_id = wanted AND status = 'pending' ORDER BY number LIMIT $2)
         UNION ALL
         (SELECT * FROM deliveries WHERE webhook_id = wanted AND status = 'failed' ORDER BY number DESC LIMIT $2)
       )
       SELECT * FROM (
         SELECT count(*) FILTER (WHERE status = 'pending') AS pending,
           min(created_at) FILTER (WHERE status = 'pending') AS pending_since,
           count(*) FILTER (WHERE status = 'failed') AS failed
         FROM undelivered
       ) AS counts LEFT JOIN (
         SELECT last_attempt_at AS at, last_status AS status, last_error AS error FROM undelivered
         WHERE attempts > 0 ORDER BY last_attempt_at DESC NULLS LAST LIMIT 1
       ) AS failure ON true
     ) AS health ORDER BY place`,
    [webhooks.map(({ id }) => id), MAX_COUNTED],
  );
  return rows.map(({ pending, pending_since, failed, ...failure }, index) => ({
    ...(webhooks[index] as T),
    health: { pending, pending_since, failed, last_failure: failure.at === null ? null : failure },
  }));
}
