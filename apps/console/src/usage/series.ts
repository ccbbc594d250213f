import type { Query } from '@app/client';
import { keepPreviousData, useQuery, type UseQueryResult } from '@tanstack/react-query';
import type { Page, Read, UsageSum } from '../api/api';
import { addDays, type Day, type Days, daysBetween } from '../format/days';
import { sum } from '../format/figures';
import { useSession } from '../session/session';
import { type Bucket, type Grain, grainFor, withGaps } from './buckets';
import { type Details, totalOf } from './details';
import { type Grouping, only } from './grouping';

export interface Series {
  grain: Grain;
  buckets: Bucket[];
  total: Details & { consumed: bigint; event_count: bigint };
  /** What groups can be ranked by. The exact cost is missing while an upgrade fills it in. */
  order: 'consumed' | 'cost';
  /** The largest groups, each with the buckets in which it had usage. */
  parts: { key: string; buckets: Bucket[] }[];
}

export type UsageFilter = Days & { account?: string };

type ReadUsage = (query: Query<'/v1/reports/usage'> & { limit: number }) => Read<Page<UsageSum>>;

/** The most that a member's key gets at once. */
const PAGE_SIZE = 200;

/** A range longer than this is drawn from its first usage, not from its first day. */
const LONG_RANGE_DAYS = 3660;

/** As many as the chart has colours. */
const PARTS = 5;

export function useSeries(filter: UsageFilter, by?: Grouping): UseQueryResult<Series> {
  const { api, key, today } = useSession();
  const read: ReadUsage = (query) =>
    key.member_id ? api.ownUsage({ ...query, group_by: query.group_by as Grain }) : api.usage(query);
  return useQuery({
    queryKey: ['series', filter, by, today],
    queryFn: ({ signal }) => fetchSeries(read, filter, by, today, signal),
    placeholderData: keepPreviousData,
  });
}

async function fetchSeries(
  read: ReadUsage,
  filter: UsageFilter,
  by: Grouping | undefined,
  today: Day,
  signal: AbortSignal,
): Promise<Series> {
  const to = filter.to && daysBetween(today, filter.to) < LONG_RANGE_DAYS ? filter.to : today;
  let { from } = filter;
  if (from === undefined || daysBetween(from, to) > LONG_RANGE_DAYS) {
    const first = await read({ ...filter, group_by: 'day', limit: 1 }).queryFn({ signal });
    from = first.data[0]?.key ?? to;
  }

  const grain = grainFor(from, to);
  async function bucketsOf(group?: object): Promise<Bucket[]> {
    const buckets: Bucket[] = [];
    let cursor: string | undefined;
    do {
      const page = await read({ ...filter, ...group, group_by: grain, limit: PAGE_SIZE, cursor }).queryFn({ signal });
      buckets.push(...page.data.flatMap(({ key, ...totals }) => (key === null ? [] : [{ key, ...totals }])));
      cursor = page.next_cursor ?? undefined;
    } while (cursor);
    return buckets;
  }
  const used = await bucketsOf();
  const order = used.length > 0 && used.every(({ cost }) => cost != null) ? 'cost' : 'consumed';

  const parts: Series['parts'] = [];
  if (by) {
    const largest = await read({ ...filter, group_by: by, order, limit: PARTS }).queryFn({ signal });
    for (const { key } of largest.data) if (key !== null) parts.push({ key, buckets: await bucketsOf(only(by, key)) });
  }

  // An entry may be dated a few minutes ahead, which just before midnight is tomorrow.
  const tomorrow = addDays(to, 1);
  const total = {
    ...totalOf(used),
    consumed: sum(used.map(({ consumed }) => consumed)),
    event_count: sum(used.map(({ event_count }) => event_count)),
  };
  return {
    grain,
    buckets: withGaps(used, grain, from, used.at(-1)?.key === tomorrow ? tomorrow : to),
    total,
    order,
    parts,
  };
}
