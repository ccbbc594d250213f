import type { Instant } from '@app/domain';
import type { Book, DayUse, Period } from './book';
import { update } from './grant-lists';

/** The period that holds an instant, with nothing yet given in it. */
export function periodAround(anchor: Instant, instant: Instant, number: number): Period {
  const month = monthOf(instant);
  const boundary = boundaryIn(month, anchor);
  const [start, end] =
    boundary <= instant ? [boundary, boundaryIn(month + 1, anchor)] : [boundaryIn(month - 1, anchor), boundary];
  return { number, anchor, start, end, planCredits: 0, replenishments: 0, room: 0 };
}

/** Moves the book on to the period that holds an instant. */
export function advanceTo(book: Book, instant: Instant): void {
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
