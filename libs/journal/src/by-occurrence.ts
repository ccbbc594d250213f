import type { Sql } from '@app/database';
import type { EventOf, Instant } from '@app/domain';
import { eventOf, type EventRow } from './event-row';
import { WITHOUT_METADATA } from './large-rows';

export interface ConsumptionSearch {
  /** Where to look: spans of time, both ends inclusive, that do not overlap. */
  readonly spans: readonly { readonly from: Instant; readonly to: Instant }[];
  /** Null is nobody, and matches nothing. */
  readonly memberId?: string | null;
  readonly agentId?: string;
  readonly before?: readonly [occurredAt: Instant, id: string];
  readonly offset?: number;
  readonly limit: number;
}

/** By `occurred_at`, then id, descending, without their metadata. */
export async function searchConsumptions(
  sql: Sql,
  accountId: string,
  { spans, memberId, agentId, before, offset = 0, limit }: ConsumptionSearch,
): Promise<EventOf<'consume'>[]> {
  const rows = await sql.query<EventRow>(
    `SELECT ${WITHOUT_METADATA} FROM (
       SELECT entry.* FROM unnest($2::timestamptz[], $3::timestamptz[]) AS span (first, last), LATERAL (
         SELECT * FROM events
         WHERE account_id = $1 AND occurred_at BETWEEN first AND last AND type = 'consume'
           AND ${memberId === undefined ? '$4::text IS NULL' : `details ->> 'member_id' = $4`}
           AND ($5::text IS NULL OR details ->> 'agent_id' = $5)
           AND ($6::timestamptz IS NULL OR (occurred_at, id) < ($6, $7::uuid))
         ORDER BY occurred_at DESC, id DESC LIMIT $8::bigint + $9::bigint
       ) AS entry
       ORDER BY occurred_at DESC, id DESC LIMIT $8 OFFSET $9
     ) AS page ORDER BY occurred_at DESC, id DESC`,
    [
      accountId,
      spans.map(({ from }) => from),
      spans.map(({ to }) => to),
      memberId,
      agentId,
      before?.[0],
      before?.[1],
      limit,
      offset,
    ],
  );
  return rows.map(eventOf) as EventOf<'consume'>[];
}

/** The newest by `occurred_at`, then id, without their metadata. */
export async function readAdjustments(
  sql: Sql,
  accountId: string,
  { from, limit }: { readonly from?: Instant; readonly limit: number },
): Promise<EventOf<'adjustment'>[]> {
  // OFFSET 0 keeps the planner from walking all of the account's entries in order to save a sort.
  const rows = await sql.query<EventRow>(
    `SELECT ${WITHOUT_METADATA} FROM (SELECT * FROM events WHERE account_id = $1 AND type = 'adjustment' OFFSET 0) AS adjustments
     WHERE $2::timestamptz IS NULL OR occurred_at >= $2
     ORDER BY occurred_at DESC, id DESC LIMIT $3`,
    [accountId, from, limit],
  );
  return rows.map(eventOf) as EventOf<'adjustment'>[];
}
