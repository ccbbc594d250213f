import { type Credits, total } from './credits';
import type { EventOf, EventType, LedgerEvent } from './events';
import { type Draw, merged } from './grants';

/** A top-up, and what has become of it. */
export interface Purchase {
  readonly event: EventOf<'topup'>;
  /** What expiries took from its own grant. */
  readonly expired: Credits;
  readonly reversed: Credits;
  /** For a plan's top-up: the account's later events of the `ROLLOVER_EVENTS`, oldest first. */
  readonly later?: readonly LedgerEvent[];
}

export const ROLLOVER_EVENTS: readonly EventType[] = ['period_ended', 'period_restarted', 'expiry', 'adjustment'];

interface Rollovers {
  /** How many of its credits have expired, in whichever grant. */
  readonly expired: Credits;
  /** How many have rolled over, and have been neither expired nor reversed since. */
  readonly left: Credits;
}

/** A run of credits that are all the top-up's own, or all of other top-ups. */
interface Lot {
  readonly isOwn: boolean;
  readonly amount: Credits;
}

/**
 * Follows a plan's top-up through the events that came `later`. The oldest credits are spent first, so it is a grant's
 * newest that are left at its end. Of those that are left, the oldest grant's expire first.
 */
export function followRollovers(topup: EventOf<'topup'>, later: readonly LedgerEvent[]): Rollovers {
  /** What has not rolled over or expired, oldest first, of each grant that has had some of the top-up's credits. */
  const lots = new Map<string, Lot[]>([[topup.id, [{ isOwn: true, amount: topup.data.delta }]]]);
  let [expired, left] = [0, 0];

  const takeOut = (draws: readonly Draw[]): Lot[] =>
    draws.flatMap(({ grant_id, amount }) => {
      const before = lots.get(grant_id);
      if (!before) return { isOwn: false, amount };
      const [staying, leaving] = split(before, total(before) - amount);
      lots.set(grant_id, staying);
      if (grant_id !== topup.id) left -= own(leaving);
      return leaving;
    });

  for (let place = 0; place < later.length; place++) {
    const event = later[place] as LedgerEvent;
    if (event.type === 'expiry') expired += own(takeOut(event.data.draws));
    if (event.type === 'adjustment' && event.data.entry_id === topup.id && left > 0) left += event.data.delta;
    if (event.type !== 'period_ended' && event.type !== 'period_restarted') continue;

    const rest = 'late' in event.data ? [] : expiryAfter(event, later[place + 1]);
    if (rest.length > 0) place += 1;
    const [lost, carried] = split(takeOut(merged([...event.data.carried, ...rest])), total(rest));
    if (own(carried) > 0) lots.set(event.id, carried);
    expired += own(lost);
    left += own(carried);
  }
  return { expired, left: Math.max(left, 0) };
}

function own(lots: readonly Lot[]): Credits {
  return total(lots.filter(({ isOwn }) => isOwn));
}

/** The first `count` credits, and the rest. */
function split(lots: readonly Lot[], count: Credits): [Lot[], Lot[]] {
  const [first, rest]: [Lot[], Lot[]] = [[], []];
  let wanted = Math.max(count, 0);
  for (const { isOwn, amount } of lots) {
    const part = Math.min(amount, wanted);
    if (part > 0) first.push({ isOwn, amount: part });
    if (part < amount) rest.push({ isOwn, amount: amount - part });
    wanted -= part;
  }
  return [first, rest];
}

/** What the expiry that belongs to a rollover took, if it has one. */
function expiryAfter({ version }: LedgerEvent, next: LedgerEvent | undefined): readonly Draw[] {
  const belongs = next?.type === 'expiry' && next.version === version + 1 && next.data.actor === 'system';
  return belongs && next.data.grant_id === undefined ? next.data.draws : [];
}
