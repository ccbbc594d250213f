import type { Instant } from '@app/domain';
import { DAY, later } from '../time';
import { type Book, type CycleName, CYCLES, type DayUse, type Period } from './book';
import { update } from './grant-lists';

/** The period that holds an instant, with nothing yet given in it. */
export function periodAround(anchor: Instant, instant: Instant, number: number): Period {
  const month = monthOf(instant);
  const boundary = boundaryIn(month, anchor);
  const [start, end] =
    boundary <= instant ? [boundary, boundaryIn(month + 1, anchor)] : [boundaryIn(month - 1, anchor), boundary];
  return { number, anchor, start, end, planCredits: 0, replenishments: 0, room: 0 };
}

/** The first midnight after an instant, which for a week is a Monday's. */
export function endOfCycle(name: CycleName, instant: Instant): Instant {
  const midnight = `${instant.slice(0, 10)}T00:00:00.000Z`;
  const sinceMonday = (new Date(midnight).getUTCDay() + 6) % 7;
  return later(midnight, (name === 'daily' ? 1 : 7 - sinceMonday) * DAY);
}

/** Moves the book on to the period, the week and the day that hold an instant, past the ends that left no event. */
export function advanceTo(book: Book, instant: Instant): void {
  if (instant > book.passed) book.passed = instant;
  for (const name of CYCLES) {
    const cycle = book.cycles?.[name];
    if (cycle && cycle.end <= instant) Object.assign(cycle, { end: endOfCycle(name, instant), most: cycle.size });
  }
  const { number, anchor, start, end } = book.period;
  if (instant < end) return;
  const period = periodAround(anchor, instant, 0);
  enterPeriod(book, { ...period, number: number + monthOf(period.start) - monthOf(start) });
}

export function enterPeriod(book: Book, period: Period): void {
  book.period = period;
  // The plan grants have all ended.
  for (const grant of book.lists.plan.flat()) update(book, grant);
}

/** The use of the day that holds an instant, which is never before the last one asked for. */
export function onDayOf(use: DayUse, instant: Instant): DayUse {
  if (instant.startsWith(use.day)) return use;
  use.day = instant.slice(0, 10);
  use.used = 0n;
  return use;
}

/** Counted from January of the year 0. */
function monthOf(instant: Instant): number {
  return Number(instant.slice(0, 4)) * 12 + Number(instant.slice(5, 7)) - 1;
}

/** The anchor's day and time in that month, or the month's last day where it is short. */
function boundaryIn(month: number, anchor: Instant): Instant {
  const date = new Date(anchor);
  const day = date.getUTCDate();
  date.setUTCFullYear(0, month, day);
  if (date.getUTCDate() !== day) date.setUTCDate(0);
  return date.toISOString();
}
