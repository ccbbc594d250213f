import type { Credits } from './credits';
import { type Instant, monthNumber, monthsBetween, plusMonths } from './time';

export interface Period {
  readonly start: Instant;
  /** The next period's start. */
  readonly end: Instant;
  /** Goes up by one with each period, however short. */
  readonly number: number;
  /** The version of its first event. Times cannot tell periods apart, as several may start at one instant. */
  readonly since: number;
  /** What was consumed in this period, less the refunds of those consumptions. */
  readonly used: bigint;
  /** The plan top-ups of this period, which a change of plan does not give again. */
  readonly plan_credits: Credits;
  readonly replenishments: number;
  /** How many more of the last period's plan credits may roll over, should they come back. */
  readonly rollover_room: Credits;
  /** The last period's `since`, if its end left any room. */
  readonly rollover_since: number;
}

/** An account's first period. Both ends are counted from the anchor, so a short month pulls no later one forward. */
export function periodAt(anchor: Instant, instant: Instant): Period {
  const sameMonth = monthsBetween(anchor, instant);
  const months = plusMonths(anchor, sameMonth) <= instant ? sameMonth : sameMonth - 1;
  const start = plusMonths(anchor, months);
  return {
    start,
    end: plusMonths(anchor, months + 1),
    number: monthNumber(start),
    since: 1,
    used: 0n,
    plan_credits: 0,
    replenishments: 0,
    rollover_room: 0,
    rollover_since: 0,
  };
}

/** The period that time leads to from an earlier one with the same anchor. */
export function laterPeriod(earlier: Period, anchor: Instant, instant: Instant, since: number): Period {
  const period = periodAt(anchor, instant);
  return { ...period, number: earlier.number + monthsBetween(earlier.start, period.start), since };
}
