import { insertAll, passFence, Rows, type Sql } from '@app/database';
import type { LedgerEvent } from '@app/domain';
import { readAtPositions, readCheckpoint } from '@app/journal';
import { type Message, messageOf, type MessageType, messageTypes } from './message';

const DELIVERIES_A_ROUND = 1_000;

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
 * Queues the next stretch of the journal, and says whether there may be more. The deliveries and the new positions
 * commit together, so a crash neither loses nor doubles one. A webhook that another replica feeds is left to it.
 * A disabled one is fed like any other, so that it misses nothing.
 */
export async function feed(tx: Sql): Promise<boolean> {
  const webhooks = await tx.query<Subscription>(
    'SELECT id, events, position FROM webhooks WHERE position < $1 FOR NO KEY UPDATE SKIP LOCKED',
    [(await readCheckpoint(tx)).position],
  );
  if (webhooks.length === 0) return false;
  await passFence(tx);

  const limit = Math.ceil(DELIVERIES_A_ROUND / webhooks.length);
  const headings = await readHeadings(tx, Math.min(...webhooks.map(({ position }) => position)), limit);
  const rows = new Rows(
    { webhook_id: 'uuid', id: 'uuid', type: 'text', account_id: 'uuid', event_id: 'uuid' },
    webhooks.flatMap((webhook) => headings.flatMap((heading) => deliveriesFor(webhook, heading))),
  );
  const clause = ({ select }: { select: string }): string =>
    `queued AS (INSERT INTO deliveries (webhook_id, id, type, account_id, event_id) ${select})`;
  await insertAll(tx, [{ rows, clause }]);

  await tx.query('UPDATE webhooks SET position = $2 WHERE id = ANY ($1) AND position < $2', [
    webhooks.map(({ id }) => id),
    headings.at(-1)?.position ?? 0,
  ]);
  return headings.length === limit;
}

function readHeadings(sql: Sql, after: number, limit: number): Promise<Heading[]> {
  const category = `CASE type WHEN 'topup' THEN details ->> 'category' END AS category`;
  return readAtPositions(sql, `account_id, id AS event_id, type, ${category}`, after, limit);
}

function deliveriesFor(webhook: Subscription, heading: Heading): (Message & { webhook_id: string })[] {
  const { position, account_id, event_id } = heading;
  if (position <= webhook.position) return [];
  return messageTypes(heading.type, heading.category)
    .filter((type) => webhook.events.includes(type))
    .map((type) => ({ webhook_id: webhook.id, ...messageOf(type, account_id, event_id) }));
}
