import type { Adjust } from '../commands';
import type { Draft } from '../draft';
import type { LedgerEvent } from '../events';
import { draw } from '../grants';
import { invalid, type Refusal, refuse } from '../refusal';
import { paidBack } from '../worth';
import { checkFloor, checkFunds, checkRoom } from './limits';
import { settle } from './settle';

export function adjust(draft: Draft, command: Adjust): LedgerEvent | Refusal {
  const { type, delta, ...details } = command;
  if (details.entry_id !== undefined) return reverse(draft, details.entry_id, command);
  if (delta === undefined) return invalid('delta', 'or entry_id is required');

  const refusal = delta > 0 ? checkRoom(draft.account, delta) : checkFunds(draft.account, -delta);
  if (refusal) return refusal;

  const draws = delta > 0 ? [] : draw(draft.account.grants, -delta);
  const entry = draft.post(type, 'adjustments', delta, { ...details, draws }, draft.caller);
  settle(draft);
  return entry;
}

/** Takes a top-up back: from its own grant, then from the others, and the rest as debt, whatever the overdraft. */
function reverse(draft: Draft, id: string, { type, delta, ...details }: Adjust): LedgerEvent | Refusal {
  if (delta !== undefined && delta > 0) return invalid('delta', 'must be negative to reverse a top-up');
  const purchase = draft.facts.purchase(id);
  if (!purchase) return refuse('not_found', `This account has no top-up ${id}`);

  const reversible = purchase.event.data.delta - purchase.expired - purchase.reversed;
  const amount = delta === undefined ? reversible : -delta;
  if (amount === 0 || amount > reversible) {
    return refuse('reversal_exceeds_topup', `${reversible} credits of this top-up are left to reverse`);
  }
  const refusal = checkFloor(draft.account, amount);
  if (refusal) return refusal;

  const { grants } = draft.account;
  const ownFirst = [...grants.filter((grant) => grant.id === id), ...grants.filter((grant) => grant.id !== id)];
  const outcome = { draws: draw(ownFirst, amount), paid_back: paidBack(purchase.event, purchase.reversed, amount) };
  return draft.post(type, 'reversed', -amount, { ...details, ...outcome }, draft.caller);
}
