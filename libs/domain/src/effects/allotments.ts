import type { Account } from '../account';
import { type Allotments, CYCLE_NAMES, type CycleName, CYCLES, mapCycles } from '../allotments';
import { total } from '../credits';
import { effectiveAt, type EventOf, lastInstantBefore } from '../events';
import { draw } from '../grants';
import { type Effect, type Effects, withGrant } from './effect';

export const ALLOTMENT_EFFECTS: Effects<'plan_read' | 'day_ended' | 'week_ended'> = {
  plan_read: {
    schema: () => 3,
    apply(account, event) {
      const { only_for } = event.data;
      const allotments: { -readonly [Name in keyof Allotments]: Allotments[Name] } = {
        ...account.allotments,
        only_for,
      };
      for (const name of CYCLE_NAMES) {
        const [size, cycle] = [event.data[CYCLES[name].size], allotments[name]];
        if (cycle) allotments[name] = { ...cycle, size, most: Math.max(cycle.most, size) };
        else if (size > 0) allotments[name] = newCycle(name, size, event.version, lastInstantBefore(event));
      }
      const allotted = (['plan', ...CYCLE_NAMES] as const).flatMap((category) => account.grants.allOf(category));
      return { ...account, allotments, grants: account.grants.with(allotted.map((grant) => ({ ...grant, only_for }))) };
    },
  },
  day_ended: cycleEnded('daily'),
  week_ended: cycleEnded('weekly'),
};

function cycleEnded(name: CycleName): Effect<EventOf<'day_ended' | 'week_ended'>> {
  return {
    schema: () => 3,
    apply(account, event) {
      const { carried } = event.data;
      const next = newCycle(name, account.allotments?.[name]?.size ?? 0, event.version, effectiveAt(event));
      const ended = {
        ...account,
        allotments: { ...account.allotments, [name]: next },
        grants: account.grants.debited(carried),
      };
      return withGrant(ended, event, { category: name, amount: total(carried), priority: CYCLES[name].priority });
    },
  };
}

function newCycle(name: CycleName, size: number, since: number, within: string): NonNullable<Allotments[CycleName]> {
  return { size, most: size, left: 0, held: false, spent: false, since, ends_at: CYCLES[name].nextStart(within) };
}

/** Each cycle's figures after an event, which has left the account `after` it. */
export function countedAgain(allotments: Allotments, before: Account, after: Account): Allotments {
  return mapCycles(allotments, (cycle, name) => {
    const own = after.grants.allOf(name, cycle.since);
    const isSpent = before.grants
      .allOf(name, cycle.since)
      .some(({ id, remaining }) => (after.grants.get(id)?.remaining ?? 0) < remaining);
    return { ...cycle, left: total(draw(own)), held: own.some(({ held }) => held > 0), spent: cycle.spent || isSpent };
  });
}
