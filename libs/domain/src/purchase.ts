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

/** Where a top-up's credits lie among a grant's, oldest first. Those below `top` have not rolled over or expired. */
interface Share {
  readonly from: Credits;
  readonly to: Credits;
  top: Credits;
}

/**
 * Follows a plan's top-up through the events that came `later`. The oldest credits are spent first, so it is a grant's
 * newest that are left at its end. Of those that are left, the oldest expire first.
 */
export function followRollovers(topup: EventOf<'topup'>, later: readonly LedgerEvent[]): Rollovers {
  const shares = new Map<string, Share>([[topup.id, { from: 0, to: topup.data.delta, top: topup.data.delta }]]);
  let [expired, left] = [0, 0];

  /** Takes the draws out of their grants. Of their credits, `own` are the top-up's, and `older` come before those. */
  const takeOut = (draws: readonly Draw[]): { older: Credits; own: Credits } => {
    let [older, own] = [0, 0];
    for (const { grant_id, amount } of draws) {
      const share = shares.get(grant_id);
      const start = share ? share.top - amount : 0;
      const found = share ? Math.max(Math.min(share.top, share.to) - Math.max(start, share.from), 0) : 0;
      if (own === 0) older += share && found > 0 ? Math.max(share.from - start, 0) : amount;
      own += found;
      if (share) share.top = start;
      if (grant_id !== topup.id) left -= found;
    }
    return { older, own };
  };

  for (let place = 0; place < later.length; place++) {
    const event = later[place] as LedgerEvent;
    if (event.type === 'expiry') expired += takeOut(event.data.draws).own;
    if (event.type === 'adjustment' && event.data.entry_id === topup.id && left > 0) left += event.data.delta;
    if (event.type !== 'period_ended' && event.type !== 'period_restarted') continue;

    const rest = 'late' in event.data ? [] : expiryAfter(event, later[place + 1]);
    if (rest.length > 0) place += 1;
    const { older, own } = takeOut(merged([...event.data.carried, ...rest]));
    const lost = Math.min(Math.max(total(rest) - older, 0), own);
    const from = Math.max(older - total(rest), 0);
    if (own > lost) shares.set(event.id, { from, to: from + own - lost, top: total(event.data.carried) });
    expired += lost;
    left += own - lost;
  }
  return { expired, left: Math.max(left, 0) };
}

/** What the expiry that belongs to a rollover took, if it has one. */
function expiryAfter({ version }: LedgerEvent, next: LedgerEvent | undefined): readonly Draw[] {
  const belongs = next?.type === 'expiry' && next.version === version + 1 && next.data.actor === 'system';
  return belongs && next.data.grant_id === undefined ? next.data.draws : [];
}
