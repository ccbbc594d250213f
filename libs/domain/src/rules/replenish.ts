import { available } from '../account';
import type { Credits } from '../credits';
import type { Draft } from '../draft';
import { canSpend, room } from './limits';
import { issue } from './top-up';

/** Tops up ahead of a spend that takes `required` from `available` and would leave it below the threshold. */
export function replenishFor(draft: Draft, required: Credits): void {
  const policy = draft.account.terms.auto_replenish;
  if (policy && available(draft.account) - required < policy.threshold) replenish(draft, required);
}

/** One top-up, and more while `required` cannot be spent, as far as the terms allow. */
export function replenish(draft: Draft, required: Credits): void {
  const { status, auto_replenish: policy } = draft.account.terms;
  if (!policy || status !== 'active') return;

  for (let count = 0; count < policy.max_at_once; count += 1) {
    if (draft.account.period.replenishments >= policy.max_per_period || policy.amount > room(draft.account)) return;
    issue(draft, policy.amount, { category: 'replenish', paid: policy.paid ?? undefined });
    if (canSpend(draft.account, required)) return;
  }
}
