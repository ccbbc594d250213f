import type { Account } from '../account';
import { type Credits, total } from '../credits';
import type { Draft, Rule } from '../draft';
import type { EventOf } from '../events';
import type { Body } from '../fields';
import { type Draw, draw } from '../grants';
import { isRefusal, type Refusal } from '../refusal';
import { type Charge, chargeFor } from './charge';
import { checkFloor, checkFunds, checkLimits, checkWasMember } from './limits';
import { replenishFor } from './replenish';

export interface Consume extends Body<'consume'> {
  readonly member_id?: string;
}

export const consume: Rule<Consume, EventOf<'consume'>> = {
  needs: ({ member_id, price }) => ({ member: [member_id], price: [price] }),

  decide(draft, command) {
    const charge = chargeFor(draft.account, draft.facts, command);
    if (isRefusal(charge)) return charge;

    const { type, amount, ...details } = command;
    if (command.settled) {
      const history = { ...details, settled_amount: charge.amount, draws: [] };
      return checkWasMember(draft, command.member_id) ?? draft.post(type, 'consumed', 0, history, draft.caller);
    }

    const refusal = clearToSpend(draft, charge, command);
    if (refusal) return refusal;

    const outcome = drawn(draft.account, charge.amount, draw(draft.account.grants.spendable(), charge.amount));
    return draft.post(type, 'consumed', -charge.amount, Object.assign(details, charge.costing, outcome), draft.caller);
  },
};

/**
 * The limits come first. Then the account must have the credits, after replenishing if that is due. Neither holds back
 * work that is already done, nor what a hold has `reserved`.
 */
export function clearToSpend(
  draft: Draft,
  { amount, costing }: Charge,
  { member_id, overdraw }: Pick<Consume, 'member_id' | 'overdraw'>,
  reserved: Credits = 0,
): Refusal | undefined {
  const extra = amount - reserved;
  const isStrict = !overdraw && (reserved === 0 || extra > 0);
  const costsAnything = costing !== undefined && costing.cost !== '0';
  const overLimit = isStrict ? checkLimits(draft, member_id, extra, costsAnything) : checkWasMember(draft, member_id);
  if (overLimit) return overLimit;

  // A refusal drops the replenishments too, so it reports what was available without them.
  const shortfall = isStrict ? checkFunds(draft.account, extra) : undefined;
  if (amount > 0) replenishFor(draft, extra);
  if (shortfall && checkFunds(draft.account, extra)) return shortfall;
  return checkFloor(draft.account, extra);
}

/** What the draws leave uncovered is debt, whose place in the queue a refund will need. */
export function drawn(account: Account, amount: Credits, draws: Draw[]): { draws: Draw[]; debt_ahead?: Credits } {
  return total(draws) < amount ? { draws, debt_ahead: account.debt } : { draws };
}
