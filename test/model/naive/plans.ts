import { max, min, room } from './figures';
import type { Account } from './state';
import { issue } from './topups';

export const planOf = ({ world, terms }: Account) => (terms.plan === null ? undefined : world.plans[terms.plan]);

export const allotment = (account: Account) => BigInt(planOf(account)?.monthly_credits ?? 0);
export const owedByPlan = (account: Account) => max(0n, allotment(account) - account.period.allotted);

export function issuePlanCredits(account: Account, amount: bigint): void {
  if (amount > 0n) issue(account, amount, { category: 'plan', expiresAt: account.period.end });
}

export function fillToPlan(account: Account): void {
  const amount = min(owedByPlan(account), room(account));
  account.period.allotted += amount;
  issuePlanCredits(account, amount);
}
