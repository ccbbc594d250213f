import { makeGoodReversals, repayDebts } from './debts';
import { isEmptying, total } from './figures';
import { expire, first, freeParts, openGrant, take } from './grants';
import { moveLots } from './lots';
import { reach } from './outcomes';
import { type Account, Id, type Period } from './state';

/** Follows anything that adds, frees or returns credits, and sends each where it belongs. */
export function settle(account: Account): void {
  makeGoodReversals(account);
  rollOverLate(account);
  for (const part of freeParts(account, (grant) => grant.ended)) expire(account, [part]);
  repayDebts(account);
  if (isEmptying(account)) expire(account, freeParts(account));
}

const unusedPlanCredits = (account: Account, period?: Period) =>
  freeParts(account, (grant) => grant.category === 'plan' && grant.period === period);

/** Moves a past period's unused plan credits into this one, as far as there is room, and returns those that are left. */
export function rollOver(account: Account, from: Period) {
  const carried = first(unusedPlanCredits(account, from), from.rolloverRoom);
  take(account, carried);
  from.rolloverRoom -= total(carried);
  const terms = { category: 'plan', expiresAt: account.period.end, onlyFor: account.onlyFor };
  const to = total(carried) > 0n ? openGrant(account, new Id(), total(carried), terms) : undefined;
  return { carried, to, left: unusedPlanCredits(account, from) };
}

function rollOverLate(account: Account): void {
  const { previous } = account.period;
  if (!previous) return;
  const { carried, to, left } = rollOver(account, previous);
  moveLots(carried, [], to);
  if (carried.length > 0) reach(account, left.length > 0 ? 'late rollover beyond the limit' : 'late rollover');
  if (unusedPlanCredits(account, previous.previous).length > 0) reach(account, 'plan credits back two periods late');
}
