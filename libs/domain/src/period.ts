import type { Credits } from './credits';
import { type Instant, monthsBetween, plusMonths } from './time';

export interface Period {
  readonly start: Instant;
  /** The next period's start. */
  readonly end: Instant;
  /** What was consumed in this period, less the refunds of those consumptions. */
  readonly used: bigint;
  /** The plan top-ups of this period, which a change of plan does not give again. */
  readonly plan_credits: Credits;
  readonly replenishments: number;
}

/** Both ends are counted from the anchor, so a short month does not pull the later ones forward. */
export function periodAt(anchor: Instant, instant: Instant): Period {
  const sameMonth = monthsBetween(anchor, instant);
  const months = plusMonths(anchor, sameMonth) <= instant ? sameMonth : sameMonth - 1;
  return {
    start: plusMonths(anchor, months),
    end: plusMonths(anchor, months + 1),
    used: 0n,
    plan_credits: 0,
    replenishments: 0,
  };
}
