import type { Sql } from '@app/database';
import { dayOf } from '@app/domain';
import { GROUP_KEYS, grouped, type GroupPage, paged, type Statement, type UsageGroup } from './grouping';
import { partDays, type TimeRange } from './part-days';

export interface UsageFilter extends TimeRange {
  /** Only what these members spent. An empty list matches nothing. */
  readonly memberIds?: readonly string[];
  readonly agentId?: string;
}

export interface ModelUsage {
  readonly model: string | null;
  readonly consumed: bigint;
  readonly event_count: number;
}

export interface UsageBreakdown {
  readonly consumed: bigint;
  readonly event_count: number;
  /** How many different members spent. */
  readonly member_count: number;
  /** Largest first. */
  readonly models: ModelUsage[];
}

export type DetailedGroup = UsageGroup & UsageBreakdown;

// OFFSET 0 keeps each part-day a range scan of its own, whatever the planner believes of the account's size.
const USAGE = `
  SELECT * FROM (
    SELECT day, member_id, agent_id, model, price, consumed, event_count FROM daily_usage
    WHERE account_id = $1 AND day BETWEEN $2 AND $3 AND day <> ALL ($4::date[])
    UNION ALL
    SELECT day, entry.* FROM unnest($4::date[], $5::timestamptz[], $6::timestamptz[]) AS part (day, first, last), LATERAL (
      SELECT (details ->> 'member_id')::uuid, (details ->> 'agent_id') COLLATE "C", (details ->> 'model') COLLATE "C",
        (details ->> 'price') COLLATE "C", coalesce((details ->> 'settled_amount')::numeric, -delta), 1::bigint
      FROM events WHERE account_id = $1 AND occurred_at BETWEEN first AND last AND type = 'consume' OFFSET 0
    ) AS entry
  ) AS usage
  WHERE ($7::uuid[] IS NULL OR member_id = ANY ($7)) AND ($8::text IS NULL OR agent_id = $8)`;

/** An account's usage: whole days from their sums, and the part-days at the ends of the range from their entries. */
function usageOf(accountId: string, filter: UsageFilter): Statement {
  const parts = partDays(filter);
  return [
    USAGE,
    [
      accountId,
      filter.from ? dayOf(filter.from) : '-infinity',
      filter.to ? dayOf(filter.to) : 'infinity',
      parts.map(({ day }) => day),
      parts.map(({ from }) => from),
      parts.map(({ to }) => to),
      filter.memberIds,
      filter.agentId,
    ],
  ];
}

export function readUsage(sql: Sql, accountId: string, filter: UsageFilter, page: GroupPage): Promise<UsageGroup[]> {
  return sql.query(...paged(grouped(usageOf(accountId, filter), page.by), page));
}

/** As `readUsage`, with each group's models and its number of members. */
export async function readDetailedUsage(
  sql: Sql,
  accountId: string,
  filter: UsageFilter,
  page: GroupPage,
): Promise<DetailedGroup[]> {
  const rows = await sql.query<DetailedRow>(...paged(detailed(usageOf(accountId, filter), GROUP_KEYS[page.by]), page));
  return rows.map(detailedGroup);
}

/** All that the filter matches, as one group. */
export async function readUsageBreakdown(sql: Sql, accountId: string, filter: UsageFilter): Promise<UsageBreakdown> {
  const [row] = await sql.query<DetailedRow>(...detailed(usageOf(accountId, filter), 'NULL::text'));
  return row ? detailedGroup(row) : { consumed: 0n, event_count: 0, member_count: 0, models: [] };
}

/** The latest names of those of these agents that ever gave one. */
export async function readAgentNames(sql: Sql, accountId: string, ids: string[]): Promise<Map<string, string>> {
  const rows = await sql.query<{ agent_id: string; name: string }>(
    'SELECT agent_id, name FROM agent_names WHERE account_id = $1 AND agent_id = ANY ($2)',
    [accountId, ids],
  );
  return new Map(rows.map(({ agent_id, name }) => [agent_id, name]));
}

type DetailedRow = Omit<DetailedGroup, 'models'> & {
  readonly models: [model: string | null, consumed: string, event_count: number][];
};

/** Members are counted over the whole group, so one who spent on several of its days counts once. */
function detailed([usage, parameters]: Statement, key: string): Statement {
  return [
    `WITH keyed AS NOT MATERIALIZED (SELECT ${key} AS key, * FROM (${usage}) AS usage)
     SELECT key, sum(consumed) AS consumed, sum(event_count)::bigint AS event_count, max(member_count) AS member_count,
       json_agg(json_build_array(model, consumed::text, event_count) ORDER BY consumed DESC, model)
         FILTER (WHERE member_count IS NULL) AS models
     FROM (
       SELECT key, model, sum(consumed) AS consumed, sum(event_count) AS event_count, NULL::bigint AS member_count
       FROM keyed GROUP BY key, model
       UNION ALL
       SELECT key, NULL, 0, 0, count(member_id) FROM (SELECT DISTINCT key, member_id FROM keyed) AS members GROUP BY key
     ) AS sums
     GROUP BY key`,
    parameters,
  ];
}

function detailedGroup(row: DetailedRow): DetailedGroup {
  const models = row.models.map(([model, consumed, event_count]) => ({
    model,
    consumed: BigInt(consumed),
    event_count,
  }));
  return { ...row, models };
}
