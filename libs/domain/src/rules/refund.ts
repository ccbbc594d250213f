import type { Credits } from '../credits';
import { unwind } from '../debts';
import type { Draft, Rule } from '../draft';
import { effectiveAt, type EventOf } from '../events';
import type { Consumption } from '../facts';
import type { Body } from '../fields';
import { type Draw, grantsOf } from '../grants';
import { invalid, type Refusal, refuse } from '../refusal';
import { cancelDebt, creditorsOf, routeFreed } from './freed';
import { checkRoom } from './limits';

/** Has at least one of `entry_id` and `amount`. */
type Refund = Body<'refund'>;

export const refund: Rule<Refund, EventOf<'refund'>> = {
  needs({ entry_id, amount }, account, facts) {
    const original = entry_id === undefined ? undefined : facts.peek('consumption', entry_id);
    if (!original) return { consumption: [entry_id] };
    const { back } = unwind(original.funding, refundableOf(original), amount ?? refundableOf(original));
    return { member: [original.event.data.member_id], grant: [...grantsOf(back), ...creditorsOf(account, back)] };
  },

  decide(draft, command) {
    const { type, amount: requested, ...details } = command;
    if (details.entry_id === undefined) return giveCredits(draft, command);

    const original = draft.facts.get('consumption', details.entry_id);
    if (!original) return refuse('not_found', `This account has no consumption ${details.entry_id}`);

    const { version, data } = original.event;
    const refundable = refundableOf(original);
    const amount = requested ?? refundable;
    if (amount === 0 || amount > refundable) {
      return refuse('refund_exceeds_consumption', `${refundable} credits of this consumption are left to refund`);
    }
    const refusal = checkRoom(draft.account, amount);
    if (refusal) return refusal;

    const { cancelled, back } = unwind(original.funding, refundable, amount);
    const consumption = {
      consumed_at: effectiveAt(original.event),
      consumed_version: version,
      member_id: data.member_id,
    };
    const outcome = { ...details, ...consumption, returns: draft.returnsOf(back) };
    const entry = draft.post(type, 'refunded', amount, outcome, draft.caller);
    // What is not returned is in a grant of the refund's own, and this empties it again.
    cancelDebt(draft, version, entry.id, cancelled);
    routeFreed(draft);
    return entry;
  },
};

export function refundableOf({ event, refunded }: Consumption): Credits {
  return Math.abs(event.data.delta) - refunded;
}

/** What a refund of all that is left would return to grants. */
export function refundableDraws(consumption: Consumption): Draw[] {
  const refundable = refundableOf(consumption);
  return unwind(consumption.funding, refundable, refundable).back;
}

/** A refund that names no consumption opens a grant. */
function giveCredits(draft: Draft, { type, amount, ...notes }: Refund): EventOf<'refund'> | Refusal {
  if (amount === undefined) return invalid('amount', 'or entry_id is required');
  const refusal = checkRoom(draft.account, amount);
  if (refusal) return refusal;

  const entry = draft.post(type, 'refunded', amount, { ...notes, returns: [] }, draft.caller);
  routeFreed(draft);
  return entry;
}
