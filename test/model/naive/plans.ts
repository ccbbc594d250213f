import { repayDebts } from './debts';
import { debt, max, min, room } from './figures';
import { isFromPlan } from './grants';
import { reach } from './outcomes';
import type { Account } from './state';
import { issue } from './topups';

export const planOf = ({ world, terms }: Account) => (terms.plan === null ? undefined : world.plans[terms.plan]);

export const allotment = (account: Account) => BigInt(planOf(account)?.monthly_credits ?? 0);
export const owedByPlan = (account: Account) => max(0n, allotment(account) - account.period.allotted);

export function issuePlanCredits(account: Account, amount: bigint): void {
  if (amount > 0n)
    issue(account, amount, { category: 'plan', expiresAt: account.period.end, onlyFor: account.onlyFor });
}

export function fillToPlan(account: Account): void {
  const amount = min(owedByPlan(account), room(account));
  account.period.allotted += amount;
  issuePlanCredits(account, amount);
}

/** Takes on the plan's restriction and its sizes: at joining, and at each period's end. */
export function readPlan(account: Account): void {
  const plan = planOf(account);
  account.sizes.daily.size = BigInt(plan?.daily_credits ?? 0);
  account.sizes.weekly.size = BigInt(plan?.weekly_credits ?? 0);
  if (plan) account.onlyFor = plan.only_for;
  for (const grant of account.grants.filter(isFromPlan)) {
    if (grant.remaining > 0n && !grant.onlyFor && account.onlyFor) reach(account, 'plan credits became restricted');
    grant.onlyFor = account.onlyFor;
  }
}

export function joinPlan(account: Account): void {
  const owed = debt(account);
  readPlan(account);
  repayDebts(account);
  if (debt(account) < owed) reach(account, 'debt repaid as a restriction was lifted');
  fillToPlan(account);
}
