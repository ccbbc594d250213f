import type { Refund } from '../commands';
import type { Consumption } from '../context';
import type { Credits } from '../credits';
import type { Draft } from '../draft';
import type { EntryDetails, LedgerEvent, Return } from '../events';
import { slice } from '../grants';
import { invalid, type Refusal, refuse } from '../refusal';
import { checkRoom } from './limits';
import { settle } from './settle';

export function refund(draft: Draft, { type, amount: requested, ...details }: Refund): LedgerEvent | Refusal {
  const pay = (amount: Credits, outcome: EntryDetails['refund']): LedgerEvent | Refusal => {
    const refusal = checkRoom(draft.account, amount);
    if (refusal) return refusal;

    const entry = draft.post(type, 'refunded', amount, { ...details, ...outcome }, draft.caller);
    settle(draft);
    return entry;
  };

  if (details.entry_id === undefined) {
    return requested === undefined ? invalid('amount', 'or entry_id is required') : pay(requested, { returns: [] });
  }

  const original = draft.facts.consumption(details.entry_id);
  if (!original) return refuse('not_found', `This account has no consumption ${details.entry_id}`);

  const refundable = unrefunded(original);
  const amount = requested ?? refundable;
  if (amount === 0 || amount > refundable) {
    return refuse('refund_exceeds_consumption', `${refundable} credits of this consumption are left to refund`);
  }
  const { recorded_at, data } = original.event;
  return pay(amount, {
    consumed_at: recorded_at,
    member_id: data.member_id,
    returns: lastDrawn(draft, original, amount),
  });
}

function unrefunded({ event, refunded }: Consumption): Credits {
  return Math.abs(event.data.delta) - refunded;
}

/** The tail of what is not yet refunded. Debt was drawn after every grant, so it goes first and has no return. */
function lastDrawn(draft: Draft, original: Consumption, amount: Credits): Return[] {
  const end = unrefunded(original);
  return slice(original.event.data.draws, end - amount, end)
    .reverse()
    .map((part) => {
      const grant = draft.facts.grant(part.grant_id);
      if (!grant) throw new Error(`Grant ${part.grant_id}, which entry ${original.event.id} drew on, is missing`);
      return { grant, amount: part.amount };
    });
}
