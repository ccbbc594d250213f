import type { TopUp } from '../commands';
import type { Credits } from '../credits';
import { BY_SYSTEM, type Draft } from '../draft';
import type { EntryDetails, EventOf, LedgerEvent } from '../events';
import { DEFAULT_PRIORITY } from '../grants';
import { invalid, type Refusal, refuse } from '../refusal';
import { checkNotClosed, checkRoom } from './limits';
import { repayDebt } from './settle';

export function topUp(draft: Draft, { type, amount, ...details }: TopUp): LedgerEvent | Refusal {
  if (details.expires_at !== undefined && details.expires_at <= draft.moment) {
    return invalid('expires_at', `must be after now (${draft.moment})`);
  }
  const refusal = checkNotClosed(draft.account) ?? checkRoom(draft.account, amount);
  if (refusal) return refusal;

  const entry = draft.post(type, `issued:${details.category}`, amount, details, draft.caller);
  repayDebt(draft);
  return entry;
}

/** A top-up of the ledger's own, for a plan or to replenish. */
export function issue(draft: Draft, amount: Credits, details: Omit<EntryDetails['topup'], 'priority'>): void {
  if (amount <= 0) return;
  draft.post('topup', `issued:${details.category}`, amount, { ...details, priority: DEFAULT_PRIORITY }, BY_SYSTEM);
  repayDebt(draft);
}

/**
 * A second top-up for one invoice or payment, in one category, is a replay of the first, provided the amounts agree.
 * `matches` are the top-ups that have its invoice and its payment.
 */
export function repeatedTopup(matches: readonly EventOf<'topup'>[], second: TopUp): LedgerEvent | Refusal | undefined {
  const [first] = matches;
  if (!first) return undefined;
  const other = matches.find(({ id }) => id !== first.id);
  if (other) {
    return refuse('invoice_conflict', `This invoice and this payment have a top-up each: ${first.id} and ${other.id}`);
  }
  if (first.data.delta === second.amount) return first;
  const detail = `This invoice or payment already topped up ${first.data.delta} credits, in entry ${first.id}`;
  return refuse('invoice_conflict', detail);
}
