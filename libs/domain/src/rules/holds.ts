// Placing a hold, changing it and releasing it. Its capture has a file of its own.
import type { Account } from '../account';
import { exact, ONE_CREDIT } from '../cost';
import { type Credits, MAX_BALANCE } from '../credits';
import type { Draft, Rule } from '../draft';
import type { EventOf } from '../events';
import type { Facts } from '../facts';
import type { Body, SoFarInput } from '../fields';
import { type Draw, merged, subjectOf } from '../grants';
import type { Hold, SoFar } from '../open-holds';
import { priceNamedBy } from '../prices';
import { invalid, isRefusal, type Refusal, refuse } from '../refusal';
import { DAY, HOUR, type Instant, plus } from '../time';
import { costingOf, reserveFor } from './charge';
import { creditorsOfHolds, routeFreed } from './freed';
import { canSpend, checkCount, checkFunds, checkLimits } from './limits';
import { replenish } from './replenish';

export interface OnHold {
  readonly hold_id: string;
}

export const placeHold: Rule<Body<'hold'> & { readonly member_id?: string }, EventOf<'hold_placed'>> = {
  needs: (command) => ({ member: [command.member_id], price: [priceNamedBy(command)] }),

  decide(draft, command) {
    const { type, member_id, expires_at = plus(draft.moment, HOUR), so_far: given, ...details } = command;
    const untimely = checkEnd(draft, expires_at, draft.moment);
    if (untimely) return untimely;
    const charge = reserveFor(draft.account, draft.facts, details);
    if (isRefusal(charge)) return charge;
    const { amount, costing } = charge;
    const so_far = given && priceSoFar(draft, given, details.price, amount);
    if (isRefusal(so_far)) return so_far;
    const pins = reserve(draft, amount, member_id, subjectOf(details));
    if (isRefusal(pins)) return pins;

    const hold = { ...details, ...costing, amount, member_id: member_id ?? null, expires_at, pins, so_far };
    const placed = draft.record('hold_placed', hold, draft.caller);
    return checkCount(draft, 'holds') ?? placed;
  },
};

/** A field left out keeps its value. */
type ChangeHold = Omit<Body<'change_hold'>, 'so_far'> & OnHold & { readonly so_far?: SoFarInput | null };

export const changeHold: Rule<ChangeHold, EventOf<'hold_changed'>> = {
  needs: ({ hold_id }, account, facts) => {
    const placed = facts.peek('event', hold_id);
    const price = placed?.type === 'hold_placed' ? priceNamedBy({ price: placed.data.price }) : undefined;
    return { event: [hold_id], member: [account.holds.get(hold_id)?.member_id], price: [price] };
  },

  decide(draft, command) {
    const before = openHold(draft, command.hold_id);
    if (isRefusal(before)) return before;
    const { amount = before.amount, expires_at = before.expires_at, so_far: given } = command;
    if (amount < before.amount) return invalid('amount', `may not fall below the hold's ${before.amount}`);
    const untimely = checkEnd(draft, expires_at, before.created_at);
    if (untimely) return untimely;

    const placed = (placing(draft.facts, before.id) as EventOf<'hold_placed'>).data;
    const so_far = given ? priceSoFar(draft, given, placed.price, amount) : undefined;
    if (isRefusal(so_far)) return so_far;
    const rise = amount - before.amount;
    const more = rise === 0 ? [] : reserve(draft, rise, before.member_id ?? undefined, subjectOf(placed));
    if (isRefusal(more)) return more;

    const pins = merged([...before.pins, ...more]);
    const hold = { ...before, amount, expires_at, pins, so_far: given === undefined ? before.so_far : so_far };
    return draft.record('hold_changed', { hold }, draft.caller);
  },
};

export const release: Rule<{ readonly type: 'release' } & OnHold, EventOf<'hold_released'>> = {
  needs({ hold_id }, account) {
    const hold = account.holds.get(hold_id);
    return hold ? { grant: creditorsOfHolds(account, [hold]) } : { event: [hold_id] };
  },

  decide(draft, { hold_id }) {
    const hold = openHold(draft, hold_id);
    if (isRefusal(hold)) return hold;

    const released = draft.record('hold_released', { hold }, draft.caller);
    routeFreed(draft);
    return released;
  },
};

function checkEnd({ moment }: Draft, expires_at: Instant, created_at: Instant): Refusal | undefined {
  if (expires_at > moment && expires_at <= plus(created_at, 30 * DAY)) return undefined;
  const latest = created_at === moment ? 'now' : `the hold's creation, and after now`;
  return invalid('expires_at', `must be within the 30 days after ${latest} (${moment})`);
}

/** The credits that holding `amount` more pins, after replenishing if it would otherwise be refused. */
function reserve(
  draft: Draft,
  amount: Credits,
  memberId: string | undefined,
  subject: string | undefined,
): Draw[] | Refusal {
  const overLimit = checkLimits(draft, memberId, amount);
  if (overLimit) return overLimit;

  const shortfall = checkFunds(draft.account, amount, subject);
  if (shortfall) {
    replenish(draft, amount, subject);
    if (!canSpend(draft.account, amount, subject)) return shortfall;
  }
  if (amount > MAX_BALANCE - draft.account.held) {
    return refuse('balance_limit', `This hold would take the held credits past ${MAX_BALANCE}`);
  }
  return draft.account.grants.draw(amount, subject);
}

/** It is priced now, so that a lapse needs no price. What costs more than the hold has is cut to that. */
function priceSoFar(draft: Draft, given: SoFarInput, price: string | undefined, most: Credits): SoFar | Refusal {
  const { amount, cost, quantities, ...counts } = given;
  if (amount !== undefined) return { amount: Math.min(amount, most) };
  if (cost === undefined && price === undefined)
    return invalid('so_far', 'can give counts only if the hold has a price');

  const usage = cost === undefined ? { ...counts, quantities, price } : { cost };
  const costing = costingOf(draft.account, draft.facts, usage);
  if (isRefusal(costing)) return costing;
  if (exact(costing.cost) > BigInt(most) * ONE_CREDIT) return { ...counts, amount: most };
  return { ...usage, ...costing, version_fixed: cost === undefined ? true : undefined };
}

/** For a bound key, which changes and closes only the holds that it opened. */
export function checkHoldOwner(account: Account, facts: Facts, id: string, actor: string): Refusal | undefined {
  const owner = account.holds.get(id)?.placed_by ?? placing(facts, id)?.data.actor ?? actor;
  return owner === actor ? undefined : refuse('forbidden', 'A bound key closes only the holds that it opened');
}

export function openHold(draft: Draft, id: string): Hold | Refusal {
  const hold = draft.account.holds.get(id);
  if (hold) return hold;
  return placing(draft.facts, id)
    ? refuse('hold_closed', 'This hold has already been captured, released or has expired')
    : refuse('not_found', `This account has no hold ${id}`);
}

/** A hold's event has all that it was given, which may be too large to keep with the account. */
export function placing(facts: Facts, id: string): EventOf<'hold_placed'> | undefined {
  const event = facts.get('event', id);
  return event?.type === 'hold_placed' ? event : undefined;
}
