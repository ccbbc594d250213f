import type { Sql } from '@app/database';
import type { Day } from '@app/domain';
import { readUsage, type UsageFilter } from '@app/projections';

export interface UsageDay {
  readonly day: Day;
  readonly consumed: bigint;
  readonly event_count: number;
}

export interface UsageTotals {
  readonly consumed: bigint;
  readonly event_count: number;
  /** Of the first and the last match. */
  readonly first_day: Day | null;
  readonly last_day: Day | null;
}

/** The days with a match, newest first. They give the totals, and tell on which days a page of entries lies. */
export async function readUsageDays(sql: Sql, accountId: string, filter: UsageFilter): Promise<UsageDay[]> {
  const groups = await readUsage(sql, accountId, filter, { by: 'day' });
  return groups.map(({ key, consumed, event_count }) => ({ day: key as Day, consumed, event_count })).reverse();
}

export function totalsOf(days: readonly UsageDay[]): UsageTotals {
  return {
    consumed: days.reduce((total, { consumed }) => total + consumed, 0n),
    event_count: days.reduce((total, { event_count }) => total + event_count, 0),
    first_day: days.at(-1)?.day ?? null,
    last_day: days[0]?.day ?? null,
  };
}

/** The days that hold `limit` matches from `offset` on, and how many matches of the first of them to skip. */
export function locate(days: readonly UsageDay[], offset: number, limit: number): { days: Day[]; offset: number } {
  const found: Day[] = [];
  let skipped = 0;
  let passed = 0;
  for (const { day, event_count } of days) {
    if (passed >= offset + limit) break;
    passed += event_count;
    if (passed > offset) found.push(day);
    else skipped = passed;
  }
  return { days: found, offset: offset - skipped };
}
