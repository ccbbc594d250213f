import type { Credits } from '../credits';
import type { Draft } from '../draft';
import { DEFAULT_PRIORITY } from '../grants';
import { availableFor, canSpend, room } from './limits';
import { issue } from './top-up';

/** Tops up ahead of a spend that takes `required` from what is available to it, and would leave that below the threshold. */
export function replenishFor(draft: Draft, required: Credits, subject: string | undefined): void {
  const policy = draft.account.terms.auto_replenish;
  if (!policy) return;
  const enough = required + policy.threshold;
  if (availableFor(draft.account, subject, enough) < enough) replenish(draft, required, subject);
}

/** One top-up, and more while `required` cannot be spent, as far as the terms allow. */
export function replenish(draft: Draft, required: Credits, subject: string | undefined): void {
  const { status, auto_replenish: policy } = draft.account.terms;
  if (!policy || status !== 'active') return;

  for (let count = 0; count < policy.max_at_once; count += 1) {
    if (draft.account.period.replenishments >= policy.max_per_period || policy.amount > room(draft.account)) return;
    issue(draft, policy.amount, { category: 'replenish', priority: DEFAULT_PRIORITY, paid: policy.paid ?? undefined });
    if (canSpend(draft.account, required, subject)) return;
  }
}
