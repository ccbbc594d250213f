import { isAllotted } from '../allotments';
import type { Credits } from '../credits';
import { BY_SYSTEM, type Draft, type Rule } from '../draft';
import type { EntryDetails, EventOf, LedgerEvent } from '../events';
import { type Facts, paymentsOf } from '../facts';
import type { Body } from '../fields';
import { invalid, type Refusal, refuse } from '../refusal';
import { repayDebt } from './freed';
import { checkCount, checkNotClosed, checkRoom } from './limits';

type TopUp = Body<'topup'> & Required<Pick<Body<'topup'>, 'amount' | 'category' | 'priority'>>;

export const topUp: Rule<TopUp, EventOf<'topup'>> = {
  needs: (command) => ({ payment: paymentsOf(command) }),

  decide(draft, { type, amount, ...details }) {
    if (details.expires_at !== undefined && details.expires_at <= draft.moment) {
      return invalid('expires_at', `must be after now (${draft.moment})`);
    }
    if (details.expires_at !== undefined && details.expires_at <= (details.starts_at ?? '')) {
      return invalid('starts_at', 'must be before expires_at');
    }
    const refusal = checkNotClosed(draft.account) ?? checkRoom(draft.account, amount);
    if (refusal) return refusal;

    const entry = draft.post(type, `issued:${details.category}`, amount, details, draft.caller);
    repayDebt(draft);
    return checkCount(draft, 'grants') ?? entry;
  },
};

/** A top-up of the ledger's own, for a plan or to replenish. */
export function issue(draft: Draft, amount: Credits, details: EntryDetails['topup']): void {
  if (amount <= 0) return;
  const only_for = isAllotted(details.category) ? draft.account.allotments?.only_for : undefined;
  draft.post('topup', `issued:${details.category}`, amount, { ...details, only_for }, BY_SYSTEM);
  repayDebt(draft);
}

/** A second top-up for one invoice or payment, in one category, is a replay of the first, provided the amounts agree. */
export function repeatedTopup(facts: Facts, second: TopUp): LedgerEvent | Refusal | undefined {
  const matches = paymentsOf(second).flatMap((payment) => facts.get('payment', payment) ?? []);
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
