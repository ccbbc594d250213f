import type { Credits, EventOf } from '@app/domain';
import { type Book, MAX_BALANCE, type Sources } from './book';
import { breach, expectFields } from './breach';
import { openGrant } from './grants';
import { isCovered } from './limits';

/** A replenishment is what the terms say. Whether it was called for shows at the spend that must follow it. */
export function checkReplenishment(book: Book, sources: Sources, event: EventOf<'topup'>): void {
  const { terms, period, work } = book;
  const policy = terms.auto_replenish ?? breach('it replenishes an account that has no auto_replenish');
  if (terms.status !== 'active') breach(`it replenishes a ${terms.status} account`);
  if (++period.replenishments > policy.max_per_period)
    breach("it replenishes more often than the account's max_per_period");
  if (++work.replenished > policy.max_at_once) breach("it replenishes more often than the account's max_at_once");

  const { amount, paid } = policy;
  expectFields(event.data, { delta: amount, paid: paid ?? undefined, priority: 50, expires_at: undefined });
  openGrant(book, sources, event, { category: 'replenish', amount, paid });
}

/** A consumption calls for one if it would have left less available than the threshold. */
export function wouldRunLow({ terms, work, held }: Book, required: Credits): boolean {
  return terms.auto_replenish !== null && work.balance - held - required < terms.auto_replenish.threshold;
}

/** A spend that calls for them follows one replenishment, and more while it was not covered, as far as the terms go. */
export function checkReplenished(book: Book, required: Credits, isCalledFor: boolean): void {
  const { terms, period, work } = book;
  const policy = terms.auto_replenish;
  let due = 0;
  if (isCalledFor && policy && terms.status === 'active') {
    const most = Math.min(policy.max_at_once, policy.max_per_period - (period.replenishments - work.replenished));
    for (let { balance } = work; due < most && policy.amount <= MAX_BALANCE - balance;) {
      due += 1;
      balance += policy.amount;
      if (isCovered(book, balance, required)) break;
    }
  }
  if (work.replenished !== due) breach(`it follows ${work.replenished} replenishments, but calls for ${due}`);
  work.replenished = 0;
}
