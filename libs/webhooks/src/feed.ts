import type { Sql } from '@app/database';
import type { LedgerEvent } from '@app/domain';
import type PgBoss from 'pg-boss';
import { v7 as uuidv7 } from 'uuid';
import { type Message, type MessageType, messageTypes } from './message';
import { queuesOn } from './queue';

const JOBS_A_ROUND = 1_000;

interface Subscription {
  id: string;
  events: MessageType[];
  position: number;
}

interface Heading {
  position: number;
  account_id: string;
  event_id: string;
  type: LedgerEvent['type'];
  category: string | null;
}

/**
 * Queues the next stretch of the journal, and says whether there may be more. The jobs and the new positions commit
 * together, so a crash neither loses nor doubles one. A webhook that another replica is feeding is left to it.
 */
export async function feed(tx: Sql): Promise<boolean> {
  const webhooks = await tx.query<Subscription>(
    `SELECT id, events, position FROM webhooks WHERE position < (SELECT position FROM checkpoint)
     FOR NO KEY UPDATE SKIP LOCKED`,
  );
  if (webhooks.length === 0) return false;

  const limit = Math.ceil(JOBS_A_ROUND / webhooks.length);
  const headings = await readHeadings(tx, Math.min(...webhooks.map(({ position }) => position)), limit);
  const jobs = webhooks.flatMap((webhook) => headings.flatMap((heading) => jobsFor(webhook, heading)));
  if (jobs.length > 0) await (await queuesOn(tx)).insert(jobs);

  await tx.query('UPDATE webhooks SET position = $2 WHERE id = ANY ($1) AND position < $2', [
    webhooks.map(({ id }) => id),
    headings.at(-1)?.position ?? 0,
  ]);
  return headings.length === limit;
}

function readHeadings(sql: Sql, after: number, limit: number): Promise<Heading[]> {
  return sql.query<Heading>(
    `SELECT position, account_id, event.*
     FROM (SELECT * FROM positions WHERE position > $1 ORDER BY position LIMIT $2) AS page,
       LATERAL (
         SELECT id AS event_id, type, CASE type WHEN 'topup' THEN details ->> 'category' END AS category
         FROM events WHERE account_id = page.account_id AND version = page.version LIMIT 1
       ) AS event
     ORDER BY position`,
    [after, limit],
  );
}

function jobsFor(webhook: Subscription, heading: Heading): PgBoss.JobInsert<Message>[] {
  const { position, account_id, event_id } = heading;
  if (position <= webhook.position) return [];
  return messageTypes(heading.type, heading.category)
    .filter((type) => webhook.events.includes(type))
    .map((type) => ({ id: uuidv7(), name: webhook.id, data: { type, account_id, event_id } }));
}
