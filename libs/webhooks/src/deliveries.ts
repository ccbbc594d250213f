import { passFence, type Pool, type Sql } from '@app/database';
import type { Instant } from '@app/domain';
import type { Message } from './message';

export const DELIVERY_STATUSES = ['pending', 'delivered', 'failed'] as const;
export type DeliveryStatus = (typeof DELIVERY_STATUSES)[number];

/** A message on its way to one webhook. An attempt counts once it has ended, so `attempts` and `last_status` agree. */
export interface Delivery extends Message {
  readonly status: DeliveryStatus;
  readonly attempts: number;
  readonly last_status: number | null;
  readonly last_error: string | null;
  readonly created_at: Instant;
  readonly last_attempt_at: Instant | null;
  readonly next_attempt_at: Instant | null;
}

const ROWS_A_STEP = 5_000;

const COLUMNS = `id, type, status, attempts, last_status, last_error, account_id, event_id,
  created_at, last_attempt_at, next_attempt_at`;

/** Newest first. The statuses are read apart and merged, so that one index serves with a filter and without. */
export function readDeliveries(
  sql: Sql,
  webhookId: string,
  { status, limit, before }: { status?: DeliveryStatus; limit: number; before?: number },
): Promise<(Delivery & { number: number })[]> {
  return sql.query(
    `SELECT page.* FROM unnest($2::text[]) AS wanted, LATERAL (
       SELECT ${COLUMNS}, number FROM deliveries WHERE webhook_id = $1 AND status = wanted AND number < $3
       ORDER BY number DESC LIMIT $4
     ) AS page
     ORDER BY number DESC LIMIT $4`,
    [webhookId, status ? [status] : DELIVERY_STATUSES, before ?? Number.MAX_SAFE_INTEGER, limit],
  );
}

/** Makes a delivery due now, unless it is in flight or has been delivered. Asking twice therefore does no harm. */
export async function makeDue(tx: Sql, webhookId: string, id: string): Promise<Delivery | undefined> {
  await passFence(tx);
  const theOne = 'webhook_id = $1 AND id = $2';
  await tx.query(
    `UPDATE deliveries SET status = 'pending', next_attempt_at = now()
     WHERE ${theOne} AND (status = 'failed' OR next_attempt_at > now())`,
    [webhookId, id],
  );
  const [delivery] = await tx.query<Delivery>(`SELECT ${COLUMNS} FROM deliveries WHERE ${theOne}`, [webhookId, id]);
  return delivery;
}

/** Makes due now all that wait for a retry. It goes in steps, so that no backlog is too large for one statement. */
export async function makeAllDue(pool: Pool, webhookId: string): Promise<void> {
  const [began] = await pool.query<{ at: string }>('SELECT now()::text AS at');
  let moved: unknown[];
  do {
    // What fails again meanwhile has had its attempt.
    moved = await pool.transaction((tx) =>
      tx.query(
        `UPDATE deliveries SET next_attempt_at = now() WHERE ctid = ANY (ARRAY(
           SELECT ctid FROM deliveries
           WHERE webhook_id = $1 AND status = 'pending' AND next_attempt_at > now() AND last_attempt_at < $2
           LIMIT $3 FOR UPDATE SKIP LOCKED
         )) RETURNING 1`,
        [webhookId, began?.at, ROWS_A_STEP],
      ),
    );
  } while (moved.length === ROWS_A_STEP);
}
