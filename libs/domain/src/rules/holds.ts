import { type Account, hasEnded, type Hold } from '../account';
import type { Capture, PlaceHold, Release } from '../commands';
import type { Facts } from '../context';
import { type Credits, MAX_BALANCE } from '../credits';
import type { Draft } from '../draft';
import type { LedgerEvent } from '../events';
import { type Draw, draw, type Grant, unpin } from '../grants';
import { invalid, isRefusal, type Refusal, refuse } from '../refusal';
import { DAY, HOUR, type Instant, plus } from '../time';
import { chargeFor, reserveFor } from './charge';
import { clearToSpend, drawn } from './consume';
import { canSpend, checkFunds, checkLimits } from './limits';
import { replenish } from './replenish';
import { settle } from './settle';

export function placeHold(draft: Draft, command: PlaceHold): LedgerEvent | Refusal {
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
  const pins = draw(draft.account.grants, amount);
  const hold = { ...pricing, ...costing, amount, member_id: member_id ?? null, expires_at, pins };
  return draft.record('hold_placed', hold, draft.caller);
}

/** Up to the hold's amount a capture cannot be refused, whatever became of the grants, the member or the account. */
export function capture(draft: Draft, { type, amount, ...details }: Capture): LedgerEvent | Refusal {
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
  settle(draft);
  return entry;
}

/** Pinned credits whose grant has ended go first, as they would otherwise be lost. The rest is drawn in burn order. */
function drawAfresh(account: Account, hold: Hold, amount: Credits, now: Instant): Draw[] {
  const grants = unpin(account.grants, hold.pins);
  const ended = (grant: Grant): boolean => hasEnded(account, grant, now);
  return draw([...grants.filter(ended), ...grants.filter((grant) => !ended(grant))], amount);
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
