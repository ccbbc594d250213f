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

/** A run of credits, and the first grant that they are known to have been in. */
interface Lot {
  readonly from: string;
  readonly amount: Credits;
}

/**
 * Follows a plan's top-up through the events that came `later`. The oldest credits are spent first, so it is a grant's
 * newest that are left at its end. Of those that are left, the oldest grant's expire first.
 */
export function followRollovers(topup: EventOf<'topup'>, later: readonly LedgerEvent[]): Rollovers {
  /** What has not rolled over or expired, oldest first, of the top-up's grant and of each rollover since. */
  const lots = new Map<string, Lot[]>([[topup.id, [{ from: topup.id, amount: topup.data.delta }]]]);
  const own = (some: readonly Lot[]): Credits => total(some.filter(({ from }) => from === topup.id));
  let [expired, left] = [0, 0];

  const takeOut = (draws: readonly Draw[]): Lot[] =>
    draws.flatMap(({ grant_id, amount }) => {
      const before = lots.get(grant_id);
      if (!before) return { from: grant_id, amount };
      const [staying, leaving] = split(before, total(before) - amount);
      lots.set(grant_id, staying);
      if (grant_id !== topup.id) left -= own(leaving);
      return leaving;
    });

  for (let place = 0; place < later.length; place++) {
    const event = later[place] as LedgerEvent;
    if (event.type === 'expiry') expired += own(takeOut(event.data.draws));
    if (event.type === 'adjustment' && event.data.entry_id !== undefined) {
      const { entry_id, draws, delta } = event.data;
      if (entry_id === topup.id && left > 0) left += delta;
      for (const { grant_id, amount } of draws) {
        const before = lots.get(grant_id);
        if (before) lots.set(grant_id, withReversed(before, entry_id, amount));
      }
    }
    if (event.type !== 'period_ended' && event.type !== 'period_restarted') continue;

    const rest = 'late' in event.data ? [] : expiryAfter(event, later[place + 1]);
    if (rest.length > 0) place += 1;
    const [lost, carried] = split(takeOut(merged([...event.data.carried, ...rest])), total(rest));
    lots.set(event.id, carried);
    expired += own(lost);
    left += own(carried);
  }
  return { expired, left: Math.max(left, 0) };
}

/** What a reversal draws is its own top-up's, as far as the grant has any. So those go first, among the spent. */
function withReversed(lots: readonly Lot[], topup: string, count: Credits): Lot[] {
  const staying: Lot[] = [];
  let wanted = count;
  for (const { from, amount } of [...lots].reverse()) {
    const part = from === topup ? Math.min(amount, wanted) : 0;
    if (part < amount) staying.push({ from, amount: amount - part });
    wanted -= part;
  }
  return [{ from: topup, amount: count - wanted }, ...staying.reverse()];
}

/** The first `count` credits, and the rest. */
function split(lots: readonly Lot[], count: Credits): [Lot[], Lot[]] {
  const [first, rest]: [Lot[], Lot[]] = [[], []];
  let wanted = Math.max(count, 0);
  for (const { from, amount } of lots) {
    const part = Math.min(amount, wanted);
    if (part > 0) first.push({ from, amount: part });
    if (part < amount) rest.push({ from, amount: amount - part });
    wanted -= part;
  }
  return [first, rest];
}

/** What the expiry that belongs to a rollover took, if it has one. */
function expiryAfter({ version }: LedgerEvent, next: LedgerEvent | undefined): readonly Draw[] {
  const belongs = next?.type === 'expiry' && next.version === version + 1 && next.data.actor === 'system';
  return belongs && next.data.grant_id === undefined ? next.data.draws : [];
}
