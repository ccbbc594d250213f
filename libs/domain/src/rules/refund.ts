import type { Refund } from '../commands';
import type { Credits } from '../credits';
import { unwind } from '../debts';
import type { Draft } from '../draft';
import type { LedgerEvent } from '../events';
import { invalid, type Refusal, refuse } from '../refusal';
import { checkRoom } from './limits';
import { cancelDebt, settle } from './settle';

export function refund(draft: Draft, command: Refund): LedgerEvent | Refusal {
  const { type, amount: requested, ...details } = command;
  if (details.entry_id === undefined) return giveCredits(draft, command);

  const original = draft.facts.consumption(details.entry_id);
  if (!original) return refuse('not_found', `This account has no consumption ${details.entry_id}`);

  const { recorded_at, version, data } = original.event;
  const refundable: Credits = Math.abs(data.delta) - original.refunded;
  const amount = requested ?? refundable;
  if (amount === 0 || amount > refundable) {
    return refuse('refund_exceeds_consumption', `${refundable} credits of this consumption are left to refund`);
  }
  const refusal = checkRoom(draft.account, amount);
  if (refusal) return refusal;

  const { cancelled, back } = unwind(original.funding, refundable, amount);
  const consumption = { consumed_at: recorded_at, consumed_version: version, member_id: data.member_id };
  const outcome = { ...details, ...consumption, returns: draft.returnsOf(back) };
  const entry = draft.post(type, 'refunded', amount, outcome, draft.caller);
  // What is not returned is in a grant of the refund's own, and this empties it again.
  cancelDebt(draft, version, entry.id, cancelled);
  settle(draft);
  return entry;
}

/** A refund that names no consumption opens a grant. */
function giveCredits(draft: Draft, { type, amount, ...notes }: Refund): LedgerEvent | Refusal {
  if (amount === undefined) return invalid('amount', 'or entry_id is required');
  const refusal = checkRoom(draft.account, amount);
  if (refusal) return refusal;

  const entry = draft.post(type, 'refunded', amount, { ...notes, returns: [] }, draft.caller);
  settle(draft);
  return entry;
}
