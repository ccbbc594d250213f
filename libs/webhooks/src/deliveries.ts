import { perKey, Rows, type Sql } from '@app/database';
import type { Instant } from '@app/domain';
import { eventOf, type EventRow } from '@app/journal';
import { type Attempt, isDelivered } from './courier';
import { bodyOf, type Message } from './message';
import { queuesOn } from './queue';

export const DELIVERY_STATUSES = ['pending', 'delivered', 'failed'] as const;
export type DeliveryStatus = (typeof DELIVERY_STATUSES)[number];

/** A job of the queue, as the API shows it. Its id is the `webhook-id` of every attempt. */
export interface Delivery extends Message {
  readonly id: string;
  readonly status: DeliveryStatus;
  readonly attempts: number;
  readonly last_status: number | null;
  readonly last_error: string | null;
  readonly created_at: Instant;
  readonly last_attempt_at: Instant | null;
  readonly next_attempt_at: Instant | null;
}

export interface Attempted {
  readonly id: string;
  readonly attempt: Attempt;
}

type Finish = (queue: string, ids: string[], output: Attempt) => Promise<void>;

/** Newest first. An attempt counts once its outcome is known, so that `attempts` and `last_status` agree. */
export function readDeliveries(sql: Sql, webhookId: string, limit: number, before?: string): Promise<Delivery[]> {
  return sql.query<Delivery>(
    `SELECT id, data ->> 'type' AS type,
       CASE state WHEN 'completed' THEN 'delivered' WHEN 'failed' THEN 'failed' ELSE 'pending' END AS status,
       retry_count + (state NOT IN ('created', 'active'))::int AS attempts,
       (output ->> 'status')::int AS last_status, output ->> 'error' AS last_error,
       data ->> 'account_id' AS account_id, data ->> 'event_id' AS event_id,
       created_on AS created_at, started_on AS last_attempt_at,
       CASE WHEN state < 'active' THEN start_after END AS next_attempt_at
     FROM webhook_queue.job WHERE name = $1 AND ($2::uuid IS NULL OR id < $2) ORDER BY id DESC LIMIT $3`,
    [webhookId, before, limit],
  );
}

/** Leases the oldest deliveries that are due, and gives each its body. */
export async function claim(tx: Sql, webhookId: string, limit: number): Promise<{ id: string; body: string }[]> {
  const jobs = await (await queuesOn(tx)).fetch<Message>(webhookId, { batchSize: limit, priority: false });
  const rows = await perKey<EventRow & { job_id: string; message_type: Message['type'] }>(
    tx,
    new Rows(
      { job_id: 'uuid', type: 'text', account_id: 'uuid', event_id: 'uuid' },
      jobs.map(({ id, data: { type, account_id, event_id } }) => ({ job_id: id, type, account_id, event_id })),
    ),
    `SELECT events.*, wanted.job_id, wanted.type AS message_type
     FROM events WHERE account_id = wanted.account_id AND id = wanted.event_id`,
  );
  return rows.map((row) => ({ id: row.job_id, body: bodyOf(row.message_type, eventOf(row)) }));
}

/** Completes what was delivered. The rest is scheduled again, or given up on after the last retry. */
export async function record(tx: Sql, webhookId: string, attempted: readonly Attempted[]): Promise<void> {
  const alike = new Map<string | number, { attempt: Attempt; ids: string[] }>();
  for (const { id, attempt } of attempted) {
    const outcome = attempt.status ?? attempt.error;
    const group = alike.get(outcome) ?? { attempt, ids: [] };
    group.ids.push(id);
    alike.set(outcome, group);
  }

  // pg-boss takes an output for many jobs at once, which its type declarations leave out.
  const queues = (await queuesOn(tx)) as unknown as Record<'complete' | 'fail', Finish>;
  for (const { attempt, ids } of alike.values()) {
    await queues[isDelivered(attempt) ? 'complete' : 'fail'](webhookId, ids, attempt);
  }
}
