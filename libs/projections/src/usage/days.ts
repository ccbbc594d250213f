import type { Sql } from '@app/database';
import type { Day } from '@app/domain';
import { grouped } from './grouping';
import { type UsageFilter, usageOf } from './sources';

export interface UsageTotals {
  readonly consumed: bigint;
  readonly event_count: number;
  /** Of the first and the last match. */
  readonly first_day: Day | null;
  readonly last_day: Day | null;
}

/** Some of the matches, counted from the newest. */
export interface Slice {
  /** Only the days before this one count. */
  readonly before?: Day;
  readonly offset: number;
  readonly limit: number;
}

export interface Located {
  /** Of all matches. */
  readonly totals: UsageTotals;
  /** The days that hold the slice, and how many of their newest matches come before it. */
  readonly days: Day[];
  readonly offset: number;
}

/** Tells on which days a page of entries lies. An account can have hundreds of thousands, so only those leave PostgreSQL. */
export async function locateUsage(sql: Sql, accountId: string, filter: UsageFilter, slice: Slice): Promise<Located> {
  const [byDay, given] = grouped(usageOf(accountId, filter, 'pool'), 'day');
  const parameters = [...given];
  const [before, offset, limit] = [slice.before ?? 'infinity', slice.offset, slice.limit].map(
    (value) => `$${parameters.push(value)}`,
  );
  const inSlice = `key < ${before} AND passed > ${offset} AND passed - event_count < ${offset} + ${limit}`;
  const [row] = await sql.query<UsageTotals & { days: Day[] | null; skipped: number | null }>(
    `SELECT coalesce(sum(consumed), 0) AS consumed, coalesce(sum(event_count), 0)::bigint AS event_count,
       min(key) AS first_day, max(key) AS last_day,
       array_agg(key) FILTER (WHERE ${inSlice}) AS days,
       min(passed - event_count) FILTER (WHERE ${inSlice})::bigint AS skipped
     FROM (
       SELECT *, sum(event_count) FILTER (WHERE key < ${before}) OVER (ORDER BY key DESC) AS passed
       FROM (${byDay}) AS days
     ) AS counted`,
    parameters,
  );
  const { days, skipped, ...totals } = row as NonNullable<typeof row>;
  return { totals, days: days ?? [], offset: slice.offset - (skipped ?? 0) };
}

export async function readUsageTotals(sql: Sql, accountId: string, filter: UsageFilter): Promise<UsageTotals> {
  return (await locateUsage(sql, accountId, filter, { offset: 0, limit: 0 })).totals;
}
