import { isCycle } from '../allotments';
import { type Credits, total } from '../credits';
import type { Draft, Rule } from '../draft';
import type { EventOf } from '../events';
import type { Body } from '../fields';
import { type Draw, draw, merged } from '../grants';
import type { LiveGrants } from '../live-grants';
import { followRollovers, type Purchase } from '../purchase';
import { invalid, type Refusal, refuse } from '../refusal';
import { paidBack } from '../worth';
import { routeFreed } from './freed';
import { checkFloor, checkFunds, checkRoom } from './limits';

/** Has at least one of `entry_id` and `delta`. With `entry_id` it reverses that top-up. */
type Adjust = Body<'adjustment'>;

export const adjust: Rule<Adjust, EventOf<'adjustment'>> = {
  needs: ({ entry_id }) => ({ purchase: [entry_id] }),

  decide(draft, command) {
    const { type, delta, ...details } = command;
    if (details.entry_id !== undefined) return reverse(draft, details.entry_id, command);
    if (delta === undefined) return invalid('delta', 'or entry_id is required');

    const refusal = delta > 0 ? checkRoom(draft.account, delta) : checkFunds(draft.account, -delta);
    if (refusal) return refusal;

    const draws = delta > 0 ? [] : draft.account.grants.draw(-delta);
    const entry = draft.post(type, 'adjustments', delta, { ...details, draws }, draft.caller);
    routeFreed(draft);
    return entry;
  },
};

/** Takes a top-up back, and what the grants cannot give is debt, whatever the overdraft. */
function reverse(draft: Draft, id: string, { type, delta, ...details }: Adjust): EventOf<'adjustment'> | Refusal {
  if (delta !== undefined && delta > 0) return invalid('delta', 'must be negative to reverse a top-up');
  const purchase = draft.facts.get('purchase', id);
  if (!purchase) return refuse('not_found', `This account has no top-up ${id}`);

  const { event, expired, reversed, later } = purchase;
  if (isCycle(event.data.category))
    return invalid('entry_id', `names a ${event.data.category} top-up, which cannot be reversed`);
  const rollovers = later && followRollovers(event, later);
  const reversible = reversibleOf(purchase, rollovers);
  const amount = delta === undefined ? reversible : -delta;
  if (amount === 0 || amount > reversible) {
    return refuse('reversal_exceeds_topup', `${reversible} credits of this top-up are left to reverse`);
  }
  const refusal = checkFloor(draft.account, amount);
  if (refusal) return refusal;

  const { grants } = draft.account;
  const draws = takeBack(grants, id, amount, rollovers?.left ?? 0);
  const isPlain = (): boolean =>
    amount <= event.data.delta - expired - reversed &&
    JSON.stringify(draws) === JSON.stringify(takeBack(grants, id, amount, 0));
  const rolled_over = !rollovers || isPlain() ? undefined : true;
  const paid_back = paidBack(event, reversed, amount);
  return draft.post(type, 'reversed', -amount, { ...details, draws, paid_back, rolled_over }, draft.caller);
}

/** What has neither expired nor been reversed. Of a day's or a week's top-up, nothing. */
export function reversibleOf(
  { event, expired, reversed, later }: Purchase,
  rollovers = later && followRollovers(event, later),
): Credits {
  if (isCycle(event.data.category)) return 0;
  return Math.max(event.data.delta - (rollovers?.expired ?? expired) - reversed, 0);
}

/** From the top-up's own grant, then what `rolledOver` from the plan grants, and then in burn order. */
function takeBack(grants: LiveGrants, id: string, amount: Credits, rolledOver: Credits): Draw[] {
  const own = draw(grants.only([id]), amount);
  const rolled = draw(grants.debited(own).freeOf('plan'), Math.min(amount - total(own), rolledOver));
  const first = [...own, ...rolled];
  return merged([...first, ...grants.debited(first).draw(amount - total(first))]);
}
