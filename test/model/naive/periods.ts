import type { Sent } from './book';
import { iso, periodAround } from './calendar';
import { raiseSizes } from './cycles';
import { repayDebts } from './debts';
import { openHolds } from './figures';
import { expire } from './grants';
import { endMembersPeriod } from './members';
import { reach } from './outcomes';
import { allotment, fillToPlan, planOf, readPlan } from './plans';
import { rollOver } from './settle';
import { type Account, type Answer, invalid, notFound, type Period, refusal } from './state';

export function openPeriod(anchor: number, now: number, previous?: Period): Period {
  return { ...periodAround(anchor, now), previous, allotted: 0n, rolloverRoom: 0n };
}

export function endPeriod(account: Account): void {
  const { period, pendingPlan, world } = account;
  if (pendingPlan) reach(account, 'pending plan applied');
  account.terms = { ...account.terms, ...pendingPlan };
  account.pendingPlan = null;
  endMembersPeriod(account);
  for (const grant of account.grants.filter(({ category, ended }) => category === 'plan' && !ended)) {
    grant.ended = true;
    // A spent grant is listed nowhere and keeps its date, which only orders the expiries that follow a refund.
    if (grant.remaining > 0n) grant.expiresAt = world.now;
  }

  readPlan(account);
  period.rolloverRoom = BigInt(planOf(account)?.rollover_limit ?? 0);
  account.period = openPeriod(account.anchor, world.now, period);
  const { carried, to, left } = rollOver(account, period);
  if (carried.length > 0) reach(account, left.length > 0 ? 'rollover beyond the limit' : 'rollover');
  expire(account, left, carried, to);
  repayDebts(account);
  fillToPlan(account);
  if (allotment(account) > 0n) reach(account, 'refill');
}

export function startPeriod(account: Account, { body, key }: Sent): Answer {
  const { world } = account;
  if (!key) return invalid();
  if (body.plan && !world.plans[body.plan]) return notFound();
  if (account.terms.status === 'closed') return refusal(409, 'account_closed');

  const pinsPlanCredits = openHolds(account).some(({ pins }) => pins.some(({ grant }) => grant.category === 'plan'));
  if (pinsPlanCredits) reach(account, 'new period while plan credits are held');
  reach(account, account.period.start === world.now ? 'new period just as one began' : 'new period');
  if ('plan' in body) account.pendingPlan = { plan: body.plan };
  account.anchor = world.now;
  endPeriod(account);
  raiseSizes(account);
  const { start, end } = account.period;
  return { status: 201, body: { start: iso(start), end: iso(end), plan: account.terms.plan } };
}
