import { keepPreviousData, useQuery, type UseQueryResult } from '@tanstack/react-query';
import type { Page, Paging, Read, UsageSum } from '../api/api';
import { addDays, type Day, type Days, daysBetween } from '../format/days';
import { sum } from '../format/figures';
import { useSession } from '../session/session';
import { type Bucket, type Grain, grainFor, withGaps } from './buckets';

export interface Series {
  grain: Grain;
  buckets: Bucket[];
  consumed: bigint;
  events: bigint;
}

export type UsageFilter = Days & { account?: string };

type ReadUsage = (query: UsageFilter & Paging & { group_by: Grain }) => Read<Page<UsageSum>>;

/** The most that a member's key gets at once. */
const PAGE_SIZE = 200;

/** A range longer than this is drawn from its first usage, not from its first day. */
const LONG_RANGE_DAYS = 3660;

export function useSeries(filter: UsageFilter): UseQueryResult<Series> {
  const { api, key, today } = useSession();
  const read: ReadUsage = (query) => (key.member_id ? api.ownUsage(query) : api.usage(query));
  return useQuery({
    queryKey: ['series', filter, today],
    queryFn: ({ signal }) => fetchSeries(read, filter, today, signal),
    placeholderData: keepPreviousData,
  });
}

async function fetchSeries(read: ReadUsage, filter: UsageFilter, today: Day, signal: AbortSignal): Promise<Series> {
  const to = filter.to && daysBetween(today, filter.to) < LONG_RANGE_DAYS ? filter.to : today;
  let { from } = filter;
  if (from === undefined || daysBetween(from, to) > LONG_RANGE_DAYS) {
    const first = await read({ ...filter, group_by: 'day', limit: 1 }).queryFn({ signal });
    from = first.data[0]?.key ?? to;
  }

  const grain = grainFor(from, to);
  const used: Bucket[] = [];
  let cursor: string | undefined;
  do {
    const page = await read({ ...filter, group_by: grain, limit: PAGE_SIZE, cursor }).queryFn({ signal });
    used.push(...page.data.flatMap(({ key, ...totals }) => (key === null ? [] : [{ key, ...totals }])));
    cursor = page.next_cursor ?? undefined;
  } while (cursor);

  // An entry may be dated a few minutes ahead, which just before midnight is tomorrow.
  const tomorrow = addDays(to, 1);
  return {
    grain,
    buckets: withGaps(used, grain, from, used.at(-1)?.key === tomorrow ? tomorrow : to),
    consumed: sum(used.map(({ consumed }) => consumed)),
    events: sum(used.map(({ event_count }) => event_count)),
  };
}
