import { dayOf } from '@app/domain';
import type { Statement } from './grouping';
import { partDays, type TimeRange } from './part-days';

export interface UsageFilter extends TimeRange {
  /** Only what this member spent. Null is nobody, and matches nothing. */
  readonly memberId?: string | null;
  readonly agentId?: string;
}

/** In a statement of `usageOf`: the account's days that the range covers whole. */
export const ON_WHOLE_DAYS = 'account_id = $1 AND day BETWEEN $2 AND $3 AND day <> ALL ($4::date[])';

const OF_POOL = 'SELECT day, NULL::uuid AS member_id, agent_id, model, price, consumed, event_count FROM daily_usage';
const OF_MEMBERS = 'SELECT day, member_id, agent_id, model, price, consumed, event_count FROM member_usage';
const LESS_MEMBERS = 'SELECT day, NULL, agent_id, model, price, -consumed, -event_count FROM member_usage';

/** Where whole days come from. With `everyone`, what names no member is the pool's sums less its members'. */
const SUMS = {
  pool: [OF_POOL],
  members: [OF_MEMBERS],
  everyone: [OF_MEMBERS, OF_POOL, LESS_MEMBERS],
  none: [],
};

// OFFSET 0 keeps each part-day a range scan of its own, whatever the planner believes of the account's size.
const fromEntries = (ofMember: string): string => `
  SELECT day, entry.* FROM unnest($4::date[], $5::timestamptz[], $6::timestamptz[]) AS part (day, first, last), LATERAL (
    SELECT (details ->> 'member_id')::uuid AS member_id, (details ->> 'agent_id') COLLATE "C" AS agent_id,
      (details ->> 'model') COLLATE "C" AS model, (details ->> 'price') COLLATE "C" AS price,
      coalesce((details ->> 'settled_amount')::numeric, -delta) AS consumed, 1::bigint AS event_count
    FROM events WHERE account_id = $1 AND occurred_at BETWEEN first AND last AND type = 'consume' ${ofMember} OFFSET 0
  ) AS entry`;

/**
 * An account's usage: whole days from their sums, and the part-days at the ends of the range from their entries.
 * The parameters are the same whichever sums are read, so that one statement can hold several.
 */
export function usageOf(accountId: string, filter: UsageFilter, sums: keyof typeof SUMS): Statement {
  const { from, to, memberId, agentId } = filter;
  const parts = partDays(filter);
  const ofOne = memberId !== undefined;
  const sources = [
    ...SUMS[ofOne ? 'members' : sums].map((source) => `${source} WHERE ${ON_WHOLE_DAYS}`),
    fromEntries(ofOne ? `AND details ->> 'member_id' = $8::uuid::text` : ''),
  ];
  return [
    `SELECT * FROM (${sources.join(' UNION ALL ')}) AS usage
     WHERE ($7::text IS NULL OR agent_id = $7) ${ofOne ? 'AND member_id = $8::uuid' : ''}`,
    [
      accountId,
      from ? dayOf(from) : '-infinity',
      to ? dayOf(to) : 'infinity',
      parts.map((part) => part.day),
      parts.map((part) => part.from),
      parts.map((part) => part.to),
      agentId,
      ...(ofOne ? [memberId] : []),
    ],
  ];
}
