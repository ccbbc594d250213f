export const TIME_GROUPINGS = ['day', 'week', 'month'] as const;
export const GROUPINGS = [...TIME_GROUPINGS, 'model', 'agent', 'member', 'price'] as const;
export type Grouping = (typeof GROUPINGS)[number];
export type LabelGrouping = `label:${string}`;

export const RANKINGS = ['consumed', 'cost'] as const;
export type Ranking = (typeof RANKINGS)[number];

export interface UsageGroup {
  /** A day, a model, an agent, a member's id, a price or a label's value. Null gathers the consumptions that named none. */
  readonly key: string | null;
  readonly consumed: bigint;
  readonly event_count: number;
}

/** Groups of time come oldest first. The others come largest first, and equal ones by key, with null last. */
export interface GroupPage<By = Grouping> {
  readonly by: By;
  /** What makes a group large. By default `consumed`. */
  readonly order?: Ranking;
  readonly after?: { readonly key: string | null; readonly size: string };
  readonly limit: number;
}

// A date is cast to a timestamp without a zone, so the session's zone plays no part.
export const GROUP_KEYS: Record<Grouping, string> = {
  day: 'day',
  week: `date_trunc('week', day::timestamp)::date`,
  month: `date_trunc('month', day::timestamp)::date`,
  model: 'model',
  agent: 'agent_id',
  member: 'member_id',
  price: 'price',
};

export function isByTime(by: Grouping | LabelGrouping): boolean {
  return TIME_GROUPINGS.some((grouping) => grouping === by);
}

/** A statement and its parameters. */
export type Statement = [text: string, parameters: unknown[]];

/** Adds up rows that have `consumed`, `event_count` and the grouping's column. */
export function grouped([rows, parameters]: Statement, by: Grouping): Statement {
  return [
    `SELECT ${GROUP_KEYS[by]} AS key, sum(consumed) AS consumed, sum(event_count)::bigint AS event_count
     FROM (${rows}) AS usage GROUP BY 1 HAVING sum(event_count) > 0`,
    parameters,
  ];
}

/** One page of groups that have `key` and the figure that ranks them. */
export function paged([groups, given]: Statement, page: GroupPage<Grouping | LabelGrouping>): Statement {
  const { by, order = 'consumed', after, limit } = page;
  const parameters = [...given];
  const bind = (value: unknown): string => `$${parameters.push(value)}`;

  let beyond = 'true';
  if (after && isByTime(by)) {
    beyond = `key > ${bind(after.key)}`;
  } else if (after) {
    const size = bind(after.size);
    const laterKey = after.key === null ? 'false' : `(key > ${bind(after.key)} OR key IS NULL)`;
    beyond = `${order} < ${size} OR (${order} = ${size} AND ${laterKey})`;
  }
  return [
    `SELECT * FROM (${groups}) AS groups WHERE ${beyond} ORDER BY ${orderOf(page)} LIMIT ${bind(limit)}`,
    parameters,
  ];
}

export function orderOf({ by, order = 'consumed' }: GroupPage<Grouping | LabelGrouping>): string {
  return isByTime(by) ? 'key' : `${order} DESC, key NULLS LAST`;
}
