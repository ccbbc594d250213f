import type { Credits } from '@app/domain';
import { type Book, type DayUse, MAX_BALANCE, type Member } from './book';
import { breach } from './breach';
import { onDayOf } from './calendar';
import { allowanceOf } from './members';
import { allowedFor, type Subject } from './restrictions';

/** A spend of `required` kept to the status, to its member's caps, to the account's day and to the funds. */
export function checkLimits(
  book: Book,
  member: Member | undefined,
  required: Credits,
  subject: Subject,
  hasCost = false,
): void {
  const { status, daily_limit } = book.terms;
  if (status !== 'active') breach(`it spends from a ${status} account`);
  // A fraction is charged later, to whoever comes next, so it needs a whole credit of its member's caps,
  // and one that allows it if the account has restricted credits.
  const whole = hasCost ? Math.max(required, 1) : required;
  if (member) checkMember(book, member, whole);
  checkDay(book, "the account's", daily_limit, book.today, book.held, required);
  checkFunds(book, book.restricted > 0 ? whole : required, subject);
}

export function checkFunds(book: Book, required: Credits, subject?: Subject): void {
  if (isCovered(book, book.balance, required, subject)) return;
  const available = openToAll(book, book.balance) + allowedFor(book, subject, Infinity);
  breach(
    `it needs ${required} credits, with ${available} available and an overdraft_limit of ${book.terms.overdraft_limit}`,
  );
}

/** The restricted credits that allow a spend are there for it whatever the debt. */
export function isCovered(book: Book, balance: Credits, required: Credits, subject: Subject): boolean {
  const rest = required - allowedFor(book, subject, required);
  return rest <= 0 || rest - book.terms.overdraft_limit <= openToAll(book, balance);
}

/** What is available of such a balance to a spend that no restricted grant allows. */
export function openToAll({ held, scheduled, restricted }: Book, balance: Credits): Credits {
  return balance - held - scheduled - restricted;
}

/** No overdraft holds back an overdraw or a reversal, but what is available must stay a number that JSON can hold. */
export function checkFloor(book: Book, amount: Credits): void {
  if (amount - MAX_BALANCE > openToAll(book, book.balance))
    breach(`it takes the available credits below ${-MAX_BALANCE}`);
}

/** How much more such a balance can take. Credits that repay no debt must stay within the same bound. */
export function roomAbove({ scheduled, restricted }: Book, balance: Credits): Credits {
  return MAX_BALANCE - (scheduled + restricted > 0 ? Math.max(balance, scheduled + restricted) : balance);
}

function checkMember(book: Book, member: Member, required: Credits): void {
  if (!member.active) breach('it spends for a member who had left');
  const allowance = allowanceOf(member);
  if (allowance !== null && required > 0 && allowance - BigInt(member.held) < required) {
    breach(`it needs ${required} credits, which is past its member's allowance`);
  }
  checkDay(book, "its member's", member.dailyLimit, member.today, member.held, required);
}

function checkDay(
  book: Book,
  whose: string,
  limit: Credits | null,
  today: DayUse,
  held: Credits,
  required: Credits,
): void {
  if (limit === null || required === 0) return;
  if (onDayOf(today, book.work.recorded_at).used + BigInt(held) <= limit - required) return;
  breach(`it needs ${required} credits, which is past ${whose} daily_limit of ${limit}`);
}
