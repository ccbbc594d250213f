// A plan's daily and weekly credits, and the restriction that they share with its monthly ones.
import type { Credits } from './credits';
import { DAY, type Instant, plus, startOfNextDay } from './time';

/** In the order in which they end at one instant. */
export const CYCLES = {
  weekly: { priority: 20, ended: 'week_ended', size: 'weekly_credits', nextStart: startOfNextWeek },
  daily: { priority: 10, ended: 'day_ended', size: 'daily_credits', nextStart: startOfNextDay },
} as const;

export type CycleName = keyof typeof CYCLES;
export const CYCLE_NAMES = Object.keys(CYCLES) as CycleName[];

/** A day's credits, or a week's. */
export interface Cycle {
  /** What the plan gives. */
  readonly size: Credits;
  /** The most that the size has been on this day, so that switching plans to and fro mints nothing. */
  readonly most: Credits;
  /** What is free of it. */
  readonly left: Credits;
  /** Whether any of it is held, and whether any has been spent on this day. */
  readonly held: boolean;
  readonly spent: boolean;
  /** Its grants are those from this version on. The earlier ones have ended. */
  readonly since: number;
  readonly ends_at: Instant;
}

/** An account's plan as it was last read. A cycle is there once a plan has given it. */
export type Allotments = { readonly only_for?: readonly string[] } & { readonly [Name in CycleName]?: Cycle };

export function isCycle(category: string): category is CycleName {
  return category === 'daily' || category === 'weekly';
}

/** Whether a plan gives grants of this category. */
export function isAllotted(category: string): boolean {
  return category === 'plan' || isCycle(category);
}

/** The end of an idle cycle would change nothing, so none is written. */
export function isIdle({ size, left, held, spent }: Cycle): boolean {
  return left === size && !held && !spent;
}

/** The allotments once every idle cycle that has ended by that instant has given way to the one that it lies in. */
export function allotmentsAt(allotments: Allotments, instant: Instant): Allotments {
  return mapCycles(allotments, (cycle, name) =>
    instant < cycle.ends_at ? cycle : { ...cycle, most: cycle.size, ends_at: CYCLES[name].nextStart(instant) },
  );
}

export function mapCycles(allotments: Allotments, change: (cycle: Cycle, name: CycleName) => Cycle): Allotments {
  const changed = { ...allotments };
  for (const name of CYCLE_NAMES) if (changed[name]) changed[name] = change(changed[name], name);
  return changed;
}

/** A week begins on Monday. */
function startOfNextWeek(instant: Instant): Instant {
  const tomorrow = startOfNextDay(instant);
  return plus(tomorrow, ((8 - new Date(tomorrow).getUTCDay()) % 7) * DAY);
}
