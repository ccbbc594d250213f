import { type Account, hasEnded } from '../account';
import { type Credits, MAX_BALANCE, total } from '../credits';
import type { Draft, Rule } from '../draft';
import type { EventOf } from '../events';
import type { Facts, Needs } from '../facts';
import type { Body } from '../fields';
import { type Draw, draw, grantsOf } from '../grants';
import type { Hold } from '../open-holds';
import { invalid, isRefusal, type Refusal, refuse } from '../refusal';
import { DAY, HOUR, type Instant, plus } from '../time';
import { chargeFor, reserveFor } from './charge';
import { clearToSpend, drawn } from './consume';
import { creditorsOfHolds, routeFreed } from './freed';
import { canSpend, checkCount, checkFunds, checkLimits } from './limits';
import { replenish } from './replenish';

interface OnHold {
  readonly hold_id: string;
}

export const placeHold: Rule<Body<'hold'> & { readonly member_id?: string }, EventOf<'hold_placed'>> = {
  needs: ({ member_id, price }) => ({ member: [member_id], price: [price] }),

  decide(draft, command) {
    const { type, member_id, expires_at = plus(draft.moment, HOUR), ...pricing } = command;
    if (expires_at <= draft.moment || expires_at > plus(draft.moment, 30 * DAY)) {
      return invalid('expires_at', `must be within the 30 days after now (${draft.moment})`);
    }
    const charge = reserveFor(draft.facts, pricing);
    if (isRefusal(charge)) return charge;
    const { amount, costing } = charge;
    const overLimit = checkLimits(draft, member_id, amount);
    if (overLimit) return overLimit;

    const shortfall = checkFunds(draft.account, amount);
    if (shortfall) {
      replenish(draft, amount);
      if (!canSpend(draft.account, amount)) return shortfall;
    }
    if (amount > MAX_BALANCE - draft.account.held) {
      return refuse('balance_limit', `This hold would take the held credits past ${MAX_BALANCE}`);
    }
    const pins = draw(draft.account.grants.spendable(), amount);
    const hold = { ...pricing, ...costing, amount, member_id: member_id ?? null, expires_at, pins };
    const placed = draft.record('hold_placed', hold, draft.caller);
    return checkCount(draft, 'holds') ?? placed;
  },
};

/** Up to the hold's amount a capture cannot be refused, whatever became of the grants, the member or the account. */
export const capture: Rule<Body<'capture'> & OnHold, EventOf<'consume'>> = {
  needs: (command, account) => ({ ...needsToClose(command, account), price: [command.price] }),

  decide(draft, { type, amount, ...details }) {
    const hold = openHold(draft, details.hold_id);
    if (isRefusal(hold)) return hold;
    const charge = chargeFor(draft.account, draft.facts, { ...details, amount: amount ?? hold.amount });
    if (isRefusal(charge)) return charge;

    const member_id = hold.member_id ?? undefined;
    const refusal = clearToSpend(draft, charge, { member_id, overdraw: details.overdraw }, hold.amount);
    if (refusal) return refusal;

    const outcome = drawn(draft.account, charge.amount, drawAfresh(draft.account, hold, charge.amount, draft.moment));
    const data = { ...details, ...charge.costing, member_id, ...outcome };
    const entry = draft.post('consume', 'consumed', -charge.amount, data, draft.caller);
    routeFreed(draft);
    return entry;
  },
};

/** Pinned credits whose grant has ended go first, as they would otherwise be lost. The rest is drawn in burn order. */
function drawAfresh(account: Account, hold: Hold, amount: Credits, now: Instant): Draw[] {
  const grants = account.grants.unpinned(hold.pins);
  const ended = grants.only(grantsOf(hold.pins)).filter((grant) => hasEnded(account, grant, now));
  const first = draw(ended, amount);
  return [...first, ...draw(grants.debited(first).spendable(), amount - total(first))];
}

export const release: Rule<{ readonly type: 'release' } & OnHold, EventOf<'hold_released'>> = {
  needs: needsToClose,

  decide(draft, { hold_id }) {
    const hold = openHold(draft, hold_id);
    if (isRefusal(hold)) return hold;

    const released = draft.record('hold_released', { hold }, draft.caller);
    routeFreed(draft);
    return released;
  },
};

function needsToClose({ hold_id }: OnHold, account: Account): Needs {
  const hold = account.holds.get(hold_id);
  return hold ? { member: [hold.member_id], grant: creditorsOfHolds(account, [hold]) } : { event: [hold_id] };
}

/** For a bound key, which closes only the holds that it opened. */
export function checkHoldOwner(account: Account, facts: Facts, id: string, actor: string): Refusal | undefined {
  const owner = account.holds.get(id)?.placed_by ?? placing(facts, id)?.data.actor ?? actor;
  return owner === actor ? undefined : refuse('forbidden', 'A bound key closes only the holds that it opened');
}

function openHold(draft: Draft, id: string): Hold | Refusal {
  const hold = draft.account.holds.get(id);
  if (hold) return hold;
  return placing(draft.facts, id)
    ? refuse('hold_closed', 'This hold has already been captured, released or has expired')
    : refuse('not_found', `This account has no hold ${id}`);
}

function placing(facts: Facts, id: string): EventOf<'hold_placed'> | undefined {
  const event = facts.get('event', id);
  return event?.type === 'hold_placed' ? event : undefined;
}
