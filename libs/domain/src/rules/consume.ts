import type { Consume } from '../commands';
import type { Credits } from '../credits';
import type { Draft } from '../draft';
import type { LedgerEvent } from '../events';
import { draw } from '../grants';
import type { Refusal } from '../refusal';
import { checkAllowance, checkFunds } from './limits';
import { replenishFor } from './replenish';

export function consume(draft: Draft, { type, amount, ...details }: Consume): LedgerEvent | Refusal {
  const refusal = clearToSpend(draft, details.member_id, amount);
  if (refusal) return refusal;

  const draws = draw(draft.account.grants, amount);
  return draft.post(type, 'consumed', -amount, Object.assign(details, { draws }), draft.caller);
}

/** The member's cap comes first; then the account must have the credits, after replenishing if that is due. */
export function clearToSpend(draft: Draft, memberId: string | undefined, cost: Credits): Refusal | undefined {
  const overCap = checkAllowance(draft, memberId, cost);
  if (overCap) return overCap;

  // A refusal drops the replenishment too, so it reports what was available without it.
  const shortfall = checkFunds(draft.account, cost);
  replenishFor(draft, cost);
  return checkFunds(draft.account, cost) && shortfall;
}
