import { type Credits, total } from '../credits';
import type { Draft, Rule } from '../draft';
import type { EntryDetails, EventOf, Origin } from '../events';
import type { Body, Notes } from '../fields';
import { type Draw, subjectOf } from '../grants';
import { memberIn } from '../members';
import { priceNamedBy } from '../prices';
import { isRefusal, type Refusal } from '../refusal';
import { type Charge, chargeFor } from './charge';
import { checkFloor, checkFunds, checkLimits, checkWasMember } from './limits';
import { replenishFor } from './replenish';
import { signalUse, watchedPlanGrants } from './signals';

export interface Consume extends Body<'consume'> {
  readonly member_id?: string;
}

type Details = Omit<EntryDetails['consume'], 'draws'> & Notes;

export const consume: Rule<Consume, EventOf<'consume'>> = {
  needs: (command, account) => ({
    member: [command.member_id],
    price: [priceNamedBy(command)],
    event: watchedPlanGrants(account),
  }),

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

    const draws = draft.account.grants.draw(charge.amount, subjectOf(command));
    return postConsumption(draft, charge.amount, Object.assign(details, charge.costing), draws, draft.caller);
  },
};

/**
 * The limits come first. Then the account must have the credits, after replenishing if that is due. Neither holds back
 * work that is already done, nor what a hold has `reserved`.
 */
export function clearToSpend(
  draft: Draft,
  { amount, costing }: Charge,
  spend: Details,
  reserved = 0,
): Refusal | undefined {
  const { member_id, overdraw } = spend;
  const extra = amount - reserved;
  const isUnreserved = reserved === 0 || extra > 0;
  const isStrict = isUnreserved && !overdraw;
  const costsAnything = costing !== undefined && costing.cost !== '0';
  const overLimit = isStrict ? checkLimits(draft, member_id, extra, costsAnything) : checkWasMember(draft, member_id);
  if (overLimit) return overLimit;

  // Were a fraction free, one model could go on leaving fractions for another's credits to pay.
  const required = isUnreserved && costsAnything && draft.account.restricted > 0 ? Math.max(extra, 1) : extra;
  const subject = subjectOf(spend);
  // A refusal drops the replenishments too, so it reports what was available without them.
  const shortfall = isUnreserved ? checkFunds(draft.account, required, subject) : undefined;
  if (amount > 0 || shortfall) replenishFor(draft, required, subject);
  if (isStrict && shortfall && checkFunds(draft.account, required, subject)) return shortfall;
  return checkFloor(draft.account, extra);
}

/** What the draws leave uncovered is debt, whose place in the queue a refund will need. */
export function postConsumption(
  draft: Draft,
  amount: Credits,
  details: Details,
  draws: Draw[],
  origin: Origin,
): EventOf<'consume'> {
  const before = draft.account;
  const member = details.member_id === undefined ? undefined : draft.member(details.member_id);
  const outcome = total(draws) < amount ? { draws, debt_ahead: before.debt } : { draws };
  const entry = draft.post('consume', 'consumed', -amount, Object.assign(details, outcome), origin);
  signalUse(draft, entry, before, member && memberIn(draft.account.period, member));
  return entry;
}
