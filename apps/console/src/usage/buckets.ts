import type { UsageSum } from '../api/types';
import { addDays, type Day, daysBetween, firstOfMonth } from '../format/days';

export type Grain = 'day' | 'week' | 'month';

export interface Bucket extends UsageSum {
  /** The day, its week's Monday or its month's first day. */
  key: Day;
}

export function grainFor(from: Day, to: Day): Grain {
  const days = daysBetween(from, to);
  return days <= 130 ? 'day' : days <= 730 ? 'week' : 'month';
}

function startOf(grain: Grain, day: Day): Day {
  if (grain === 'month') return firstOfMonth(day);
  return grain === 'week' ? addDays(day, -((new Date(day).getUTCDay() + 6) % 7)) : day;
}

export function keysBetween(grain: Grain, from: Day, to: Day): Day[] {
  const step = { day: 1, week: 7, month: 31 }[grain];
  const keys: Day[] = [];
  for (let key = startOf(grain, from); key <= to; key = startOf(grain, addDays(key, step))) keys.push(key);
  return keys;
}

/** The report leaves out what had no usage. A chart must not, or its axis would skip time. */
export function withGaps(used: readonly Bucket[], grain: Grain, from: Day, to: Day): Bucket[] {
  const byKey = new Map(used.map((bucket) => [bucket.key, bucket]));
  return keysBetween(grain, from, to).map((key) => byKey.get(key) ?? { key, consumed: 0, event_count: 0 });
}
