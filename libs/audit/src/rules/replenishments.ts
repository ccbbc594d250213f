import type { Credits, EventOf } from '@app/domain';
import type { Book, Sources } from './book';
import { breach, expectFields } from './breach';
import { openGrant } from './grants';
import { isCovered, openToAll, roomAbove } from './limits';
import { allowedFor, type Subject } from './restrictions';

/** A replenishment is what the terms say. Whether it was called for shows at the spend that must follow it. */
export function checkReplenishment(book: Book, sources: Sources, event: EventOf<'topup'>): void {
  const { terms, period, work } = book;
  const policy = terms.auto_replenish ?? breach('it replenishes an account that has no auto_replenish');
  if (terms.status !== 'active') breach(`it replenishes a ${terms.status} account`);
  if (++period.replenishments > policy.max_per_period)
    breach("it replenishes more often than the account's max_per_period");
  if (++work.replenished > policy.max_at_once) breach("it replenishes more often than the account's max_at_once");

  const { amount, paid } = policy;
  const absent = { expires_at: undefined, only_for: undefined };
  expectFields(event.data, { delta: amount, paid: paid ?? undefined, priority: 50, ...absent });
  openGrant(book, sources, event, { category: 'replenish', amount, paid });
}

/** A consumption calls for one if it would have left less available to it than the threshold. */
export function wouldRunLow(book: Book, required: Credits, subject: Subject): boolean {
  const policy = book.terms.auto_replenish;
  if (!policy) return false;
  const lacking = policy.threshold + required - openToAll(book, book.work.balance);
  return allowedFor(book, subject, lacking) < lacking;
}

/** A spend that calls for them follows one replenishment, and more while it was not covered, as far as the terms go. */
export function checkReplenished(book: Book, required: Credits, subject: Subject, isCalledFor: boolean): void {
  const { terms, period, work } = book;
  const policy = terms.auto_replenish;
  let due = 0;
  if (isCalledFor && policy && terms.status === 'active') {
    const most = Math.min(policy.max_at_once, policy.max_per_period - (period.replenishments - work.replenished));
    for (let { balance } = work; due < most && policy.amount <= roomAbove(book, balance);) {
      due += 1;
      balance += policy.amount;
      if (isCovered(book, balance, required, subject)) break;
    }
  }
  if (work.replenished !== due) breach(`it follows ${work.replenished} replenishments, but calls for ${due}`);
  work.replenished = 0;
}
