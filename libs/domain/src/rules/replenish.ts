import { available } from '../account';
import type { Credits } from '../credits';
import type { Draft } from '../draft';
import { room } from './limits';
import { issue } from './top-up';

/** Tops up ahead of a spend that would lower `available` to below the threshold. */
export function replenishFor(draft: Draft, cost: Credits): void {
  const policy = draft.account.terms.auto_replenish;
  if (policy && cost > 0 && available(draft.account) - cost < policy.threshold) replenish(draft);
}

export function replenish(draft: Draft): void {
  const { terms, period } = draft.account;
  const policy = terms.auto_replenish;
  if (policy && period.replenishments < policy.max_per_period && policy.amount <= room(draft.account)) {
    issue(draft, 'replenish', policy.amount);
  }
}
