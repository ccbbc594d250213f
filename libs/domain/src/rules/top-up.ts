import type { TopUp } from '../commands';
import type { Credits } from '../credits';
import { BY_SYSTEM, type Draft } from '../draft';
import type { EventOf, LedgerEvent } from '../events';
import { DEFAULT_PRIORITY } from '../grants';
import { invalid, type Refusal, refuse } from '../refusal';
import { checkRoom } from './limits';
import { repayDebt } from './settle';

export function topUp(draft: Draft, { type, amount, ...details }: TopUp): LedgerEvent | Refusal {
  if (details.expires_at !== undefined && details.expires_at <= draft.moment) {
    return invalid('expires_at', `must be after now (${draft.moment})`);
  }
  const refusal = checkRoom(draft.account, amount);
  if (refusal) return refusal;

  const entry = draft.post(type, `issued:${details.category}`, amount, details, draft.caller);
  repayDebt(draft);
  return entry;
}

/** A top-up of the ledger's own. A plan's credits last until the period's end, and a replenishment's for good. */
export function issue(draft: Draft, category: 'plan' | 'replenish', amount: Credits): void {
  if (amount <= 0) return;
  const expires_at = category === 'plan' ? draft.account.period.end : undefined;
  draft.post('topup', `issued:${category}`, amount, { category, priority: DEFAULT_PRIORITY, expires_at }, BY_SYSTEM);
  repayDebt(draft);
}

/** A second top-up for one invoice and category is a replay of the first, provided the amounts agree. */
export function checkInvoiceReplay(first: EventOf<'topup'>, second: TopUp): Refusal | undefined {
  if (first.data.delta === second.amount) return undefined;
  return refuse('invoice_conflict', `This invoice already topped up ${first.data.delta} credits, in entry ${first.id}`);
}
