import { passFence, perKey, Rows, type Sql } from '@app/database';
import { eventOf, type EventRow } from '@app/journal';
import type { Attempt } from './http-poster';
import { bodyOf, type Message } from './message';
import { afterAttempt } from './schedule';

/** The right to make a delivery's next attempt. `attempts` tells it from an earlier lease that has run out. */
export interface Lease {
  readonly id: string;
  readonly attempts: number;
}

export interface Attempted extends Lease {
  readonly attempt: Attempt;
}

/** Leases the deliveries that have been due longest, and gives each its body. */
export async function claim(tx: Sql, webhookId: string, limit: number): Promise<(Lease & { body: string })[]> {
  await passFence(tx);
  const leased = await tx.query<Message & Lease>(
    `WITH leased AS (
       UPDATE deliveries SET last_attempt_at = now(), next_attempt_at = NULL
       WHERE webhook_id = $1 AND id = ANY (ARRAY(
         SELECT id FROM deliveries WHERE webhook_id = $1 AND status = 'pending' AND next_attempt_at <= now()
         ORDER BY next_attempt_at, number LIMIT $2 FOR UPDATE SKIP LOCKED
       )) RETURNING *
     ) SELECT id, attempts, type, account_id, event_id FROM leased ORDER BY number`,
    [webhookId, limit],
  );
  const rows = await perKey<
    EventRow & { message_id: string; message_type: Message['type']; attempts: number; external_id: string | null }
  >(
    tx,
    { id: 'uuid', attempts: 'bigint', type: 'text', account_id: 'uuid', event_id: 'uuid' },
    leased,
    (ofAccount) => `SELECT events.*, wanted.id AS message_id, wanted.type AS message_type, wanted.attempts,
       (SELECT details ->> 'external_id' FROM events WHERE ${ofAccount} AND version = 1) AS external_id
     FROM events WHERE ${ofAccount} AND id = wanted.event_id`,
  );
  return rows.map((row) => ({
    id: row.message_id,
    attempts: row.attempts,
    body: bodyOf(row.message_type, eventOf(row), row.external_id),
  }));
}

/** Ends attempts. One that was recorded already, or whose lease has passed to another server, changes nothing. */
export async function record(tx: Sql, webhookId: string, attempted: readonly Attempted[]): Promise<void> {
  if (attempted.length === 0) return;
  const outcomes = new Rows(
    { id: 'uuid', attempts: 'bigint', status: 'text', wait: 'numeric', last_status: 'bigint', last_error: 'text' },
    attempted.map(({ id, attempts, attempt }) => {
      const { status, waitSeconds } = afterAttempt(attempts + 1, attempt, Math.random());
      return { id, attempts, status, wait: waitSeconds, last_status: attempt.status, last_error: attempt.error };
    }),
  );
  const parameters: unknown[] = [webhookId, attempted.map(({ id }) => id)];
  await tx.query(
    `UPDATE deliveries SET attempts = ended.attempts + 1, status = ended.status, last_status = ended.last_status,
       last_error = ended.last_error, next_attempt_at = now() + make_interval(secs => ended.wait)
     FROM (${outcomes.bind(parameters).select}) AS ended
     WHERE webhook_id = $1 AND deliveries.id = ANY ($2) AND deliveries.id = ended.id
       AND deliveries.attempts = ended.attempts`,
    parameters,
  );
}
