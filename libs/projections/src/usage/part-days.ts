import { type Day, dayOf, type Instant } from '@app/domain';

/** Both ends are inclusive, and either may be open. */
export interface TimeRange {
  readonly from?: Instant;
  readonly to?: Instant;
}

export interface DayRange {
  readonly from?: Day;
  readonly to?: Day;
}

export interface PartDay extends Required<TimeRange> {
  readonly day: Day;
}

export const firstInstant = (day: Day): Instant => `${day}T00:00:00.000Z`;
export const lastInstant = (day: Day): Instant => `${day}T23:59:59.999Z`;

/** What a range covers of a day that it touches. */
export function partOf(day: Day, { from, to }: TimeRange): PartDay {
  return {
    day,
    from: from && dayOf(from) === day ? from : firstInstant(day),
    to: to && dayOf(to) === day ? to : lastInstant(day),
  };
}

/** The days, two at most, that a range covers only in part. Daily sums cannot answer for them. */
export function partDays(range: TimeRange): PartDay[] {
  const ends = new Set([range.from, range.to].filter((end) => end !== undefined).map(dayOf));
  return Array.from(ends, (day) => partOf(day, range)).filter(
    ({ day, from, to }) => from !== firstInstant(day) || to !== lastInstant(day),
  );
}
