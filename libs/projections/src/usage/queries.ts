import type { Sql } from '@app/database';
import {
  GROUP_KEYS,
  grouped,
  type Grouping,
  type GroupPage,
  orderOf,
  paged,
  type Statement,
  type UsageGroup,
} from './grouping';
import type { TimeRange } from './part-days';
import { ON_WHOLE_DAYS, type UsageFilter, usageOf } from './sources';

const NAMED_MODELS = 1000;

export interface ModelUsage {
  /** Consumptions that named none count under `unknown`. */
  readonly model: string;
  readonly consumed: bigint;
  readonly event_count: number;
}

export interface UsageBreakdown {
  readonly consumed: bigint;
  readonly event_count: number;
  /** How many different members spent. */
  readonly member_count: number;
  /** The 1,000 largest, largest first. */
  readonly models: ModelUsage[];
}

export type DetailedGroup = UsageGroup & UsageBreakdown;

function usageBy(by: Grouping, accountId: string, filter: UsageFilter): Statement {
  return usageOf(accountId, filter, by === 'member' ? 'everyone' : 'pool');
}

export function readUsage(sql: Sql, accountId: string, filter: UsageFilter, page: GroupPage): Promise<UsageGroup[]> {
  return sql.query(...paged(grouped(usageBy(page.by, accountId, filter), page.by), page));
}

/**
 * As `readUsage`, with each group's models and its number of members. It stops after the group whose models take their
 * size past `bytes`, and says if that left any out.
 */
export async function readDetailedUsage(
  sql: Sql,
  accountId: string,
  filter: UsageFilter,
  page: GroupPage,
  bytes: number,
): Promise<{ groups: DetailedGroup[]; overflowed: boolean }> {
  const { by } = page;
  const groups = detailed(usageBy(by, accountId, filter), GROUP_KEYS[by], memberCounts(by, accountId, filter));
  const [wanted, parameters] = paged(groups, page);
  const rows = await sql.query<DetailedRow & { is_last: boolean }>(
    `SELECT * FROM (
       SELECT *, lead(false, 1, true) OVER so_far AS is_last,
         sum(octet_length(models::text)) OVER so_far - octet_length(models::text) AS bytes_before
       FROM (${wanted}) AS page WINDOW so_far AS (ORDER BY ${orderOf(page)} ROWS UNBOUNDED PRECEDING)
     ) AS sized WHERE bytes_before <= ${bytes} ORDER BY ${orderOf(page)}`,
    parameters,
  );
  return { groups: rows.map(detailedGroup), overflowed: rows.at(-1)?.is_last === false };
}

/** Members are counted over a whole group, so one who spent on several of its days counts once. */
function memberCounts(by: Grouping, accountId: string, filter: UsageFilter): string {
  const counted = ([usage]: Statement): string =>
    `SELECT key, count(member_id) AS member_count
     FROM (SELECT DISTINCT ${GROUP_KEYS[by]} AS key, member_id FROM (${usage}) AS usage) AS spenders GROUP BY key`;
  if (by !== 'day' || filter.memberId !== undefined || filter.agentId !== undefined) {
    return counted(usageOf(accountId, filter, 'members'));
  }
  return `${counted(usageOf(accountId, filter, 'none'))}
    UNION ALL SELECT day, member_count FROM daily_members WHERE ${ON_WHOLE_DAYS}`;
}

/** A range's usage as one group. It suits one that is not over, as a member who has spent since costs a look-up. */
export async function readUsageBreakdown(
  sql: Sql,
  accountId: string,
  range: Required<TimeRange>,
): Promise<UsageBreakdown> {
  const [usage, parameters] = usageOf(accountId, range, 'pool');
  const members = `
    SELECT NULL::text AS key, count(*) AS member_count FROM members
    WHERE account_id = $1 AND last_used_at >= $8 AND (last_used_at <= $9 OR (
      SELECT true FROM events
      WHERE account_id = $1 AND type = 'consume' AND details ->> 'member_id' = members.member_id::text
        AND occurred_at BETWEEN $8 AND $9 LIMIT 1
    ))`;
  const all = detailed([usage, [...parameters, range.from, range.to]], 'NULL::text', members);
  const [row] = await sql.query<DetailedRow>(...all);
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
  readonly models: [model: string, consumed: string, event_count: number][];
};

function detailed([usage, parameters]: Statement, key: string, memberCounts: string): Statement {
  return [
    `SELECT key, sum(consumed) AS consumed, sum(event_count)::bigint AS event_count,
       coalesce(max(member_count), 0) AS member_count,
       json_agg(json_build_array(model, consumed::text, event_count) ORDER BY consumed DESC, model)
         FILTER (WHERE place <= ${NAMED_MODELS}) AS models
     FROM (
       SELECT *, row_number() OVER (PARTITION BY key ORDER BY consumed DESC, model) AS place,
         NULL::bigint AS member_count
       FROM (
         SELECT ${key} AS key, coalesce(model, 'unknown') AS model, sum(consumed) AS consumed,
           sum(event_count) AS event_count
         FROM (${usage}) AS usage GROUP BY 1, 2 HAVING sum(event_count) > 0
       ) AS by_model
       UNION ALL
       SELECT key, NULL, 0, 0, NULL, member_count FROM (${memberCounts}) AS counts
     ) AS sums
     GROUP BY key HAVING sum(event_count) > 0`,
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
