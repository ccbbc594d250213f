import { DAY, dayOf, iso, midnightBefore } from '../naive/calendar';
import type { Account, Entry } from '../naive/state';
import type { Run } from '../run';
import { aPastInstant } from '../steps/choices';

/** A random `from` and `to`, either of which may be missing, and the entries that they cover. */
export function aWindow(run: Run, account: Account, allowed: 'dates' | 'dates or times') {
  const { dice } = run;
  const [a, b] = [aPastInstant(run, account), aPastInstant(run, account)];
  const [early, late] = [Math.min(a, b), Math.max(a, b)];
  const asDate = () => allowed === 'dates' || dice.chance(50);

  const from = asDate() ? { text: dayOf(early), time: midnightBefore(early) } : { text: iso(early), time: early };
  const to = asDate() ? { text: dayOf(late), time: midnightBefore(late) + DAY - 1 } : { text: iso(late), time: late };
  const [hasFrom, hasTo] = [dice.chance(65), dice.chance(50)];
  return {
    from: hasFrom ? from.text : undefined,
    to: hasTo ? to.text : undefined,
    covers: ({ occurredAt }: Entry) => (!hasFrom || occurredAt >= from.time) && (!hasTo || occurredAt <= to.time),
  };
}
