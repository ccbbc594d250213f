import type { Hold } from '../account';
import type { Capture, PlaceHold, Release } from '../commands';
import type { Facts } from '../context';
import { MAX_BALANCE, total } from '../credits';
import type { Draft } from '../draft';
import type { LedgerEvent } from '../events';
import { draw, slice } from '../grants';
import { invalid, isRefusal, type Refusal, refuse } from '../refusal';
import { DAY, HOUR, plus } from '../time';
import { clearToSpend } from './consume';
import { canSpend, checkAllowance, checkFunds } from './limits';
import { replenish } from './replenish';
import { settle } from './settle';

export function placeHold(draft: Draft, command: PlaceHold): LedgerEvent | Refusal {
  const { amount, member_id, expires_at = plus(draft.moment, HOUR) } = command;
  if (expires_at <= draft.moment || expires_at > plus(draft.moment, 30 * DAY)) {
    return invalid('expires_at', `must be within the 30 days after now (${draft.moment})`);
  }
  const overCap = checkAllowance(draft, member_id, amount);
  if (overCap) return overCap;

  const shortfall = checkFunds(draft.account, amount);
  if (shortfall) {
    replenish(draft);
    if (!canSpend(draft.account, amount)) return shortfall;
  }
  if (amount > MAX_BALANCE - draft.account.held) {
    return refuse('balance_limit', `This hold would take the held credits past ${MAX_BALANCE}`);
  }
  const pins = draw(draft.account.grants, amount);
  return draft.record('hold_placed', { amount, member_id: member_id ?? null, expires_at, pins }, draft.caller);
}

/** Up to the hold's amount a capture cannot be refused, whatever became of the grants, the member or the overdraft. */
export function capture(draft: Draft, { type, amount: requested, ...details }: Capture): LedgerEvent | Refusal {
  const hold = openHold(draft, details.hold_id);
  if (isRefusal(hold)) return hold;

  const amount = requested ?? hold.amount;
  const member_id = hold.member_id ?? undefined;
  const refusal = amount > hold.amount ? clearToSpend(draft, member_id, amount - hold.amount) : undefined;
  if (refusal) return refusal;

  const pinned = slice(hold.pins, 0, amount);
  const draws = [...pinned, ...draw(draft.account.grants, amount - total(pinned))];
  const entry = draft.post('consume', 'consumed', -amount, { ...details, member_id, draws }, draft.caller);
  settle(draft);
  return entry;
}

export function release(draft: Draft, { hold_id }: Release): LedgerEvent | Refusal {
  const hold = openHold(draft, hold_id);
  if (isRefusal(hold)) return hold;

  const released = draft.record('hold_released', { hold }, draft.caller);
  settle(draft);
  return released;
}

/** For a bound key, which closes only the holds that it opened. */
export function checkHoldOwner(facts: Facts, holdId: string, actor: string): Refusal | undefined {
  const owner = facts.holdPlacedBy(holdId) ?? actor;
  return owner === actor ? undefined : refuse('forbidden', 'A bound key closes only the holds that it opened');
}

function openHold(draft: Draft, id: string): Hold | Refusal {
  const hold = draft.account.holds.find((open) => open.id === id);
  if (hold) return hold;
  return draft.facts.holdPlacedBy(id) === undefined
    ? refuse('not_found', `This account has no hold ${id}`)
    : refuse('hold_closed', 'This hold has already been captured, released or has expired');
}
