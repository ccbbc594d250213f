import { availableFor, ofType, room, spendable } from './figures';
import { reach } from './outcomes';
import type { Account, Purpose } from './state';
import { issue } from './topups';

/** The credits that auto-replenish would add before a command that lowers `available` by `required`. */
export function replenishment(
  account: Account,
  required: bigint,
  purpose: Purpose,
  before: 'spending' | 'holding',
): bigint {
  const rule = account.terms.auto_replenish;
  if (!rule || account.terms.status !== 'active') return 0n;
  const amount = BigInt(rule.amount);
  const isShort = (topups: bigint) => required > spendable(account, purpose, topups * amount);
  if (before === 'holding' ? !isShort(0n) : availableFor(account, purpose) - required >= rule.threshold) return 0n;

  const earlier = ofType(account, 'topup').filter(
    (entry) => entry.fields.category === 'replenish' && entry.period === account.period,
  );
  const left = (rule.max_per_period ?? 10) - earlier.length;
  if (left <= 0) reach(account, 'replenishments used up');
  const most = Math.min(rule.max_at_once ?? 1, left, Number(room(account) / amount));
  let topups = 0n;
  while (topups < most && (topups === 0n || isShort(topups))) topups++;
  return topups * amount;
}

export function replenish(account: Account, credits: bigint): void {
  if (credits === 0n) return;
  const { amount, paid } = account.terms.auto_replenish!;
  for (let left = credits; left > 0n; left -= BigInt(amount)) {
    issue(account, BigInt(amount), { category: 'replenish', paid });
  }
  reach(account, credits > amount ? 'several replenishments at once' : 'replenishment');
}
