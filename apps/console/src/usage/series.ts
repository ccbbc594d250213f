import { keepPreviousData, useQuery, type UseQueryResult } from '@tanstack/react-query';
import type { Api } from '../api/api';
import { addDays, type Day, daysBetween } from '../format/days';
import { sum } from '../format/figures';
import { useSession } from '../session/session';
import { type Bucket, type Grain, grainFor, withGaps } from './buckets';
import type { Days } from './range';

export interface Series {
  grain: Grain;
  buckets: Bucket[];
  consumed: bigint;
  events: bigint;
}

export type UsageFilter = Days & { account?: string };

/** A range longer than this is drawn from its first usage, not from its first day. */
const LONG_RANGE_DAYS = 3660;

export function useSeries(filter: UsageFilter): UseQueryResult<Series> {
  const { api, today } = useSession();
  return useQuery({
    queryKey: ['series', filter, today],
    queryFn: ({ signal }) => fetchSeries(api, filter, today, signal),
    placeholderData: keepPreviousData,
  });
}

async function fetchSeries(api: Api, filter: UsageFilter, today: Day, signal: AbortSignal): Promise<Series> {
  const to = filter.to && daysBetween(today, filter.to) < LONG_RANGE_DAYS ? filter.to : today;
  let { from } = filter;
  if (from === undefined || daysBetween(from, to) > LONG_RANGE_DAYS) {
    const first = await api.usage({ ...filter, group_by: 'day', limit: 1 }).queryFn({ signal });
    from = first.data[0]?.key ?? to;
  }

  const grain = grainFor(from, to);
  const used: Bucket[] = [];
  let cursor: string | undefined;
  do {
    const page = await api.usage({ ...filter, group_by: grain, limit: 1000, cursor }).queryFn({ signal });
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
