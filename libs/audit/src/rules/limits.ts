import type { Credits } from '@app/domain';
import type { Book, DayUse, Member } from './book';
import { breach } from './breach';
import { onDayOf } from './calendar';
import { allowanceOf } from './members';

/** A spend of `required` kept to the status, to its member's caps, to the account's day and to the funds. */
export function checkLimits(book: Book, member: Member | undefined, required: Credits, hasCost = false): void {
  const { status, daily_limit } = book.terms;
  if (status !== 'active') breach(`it spends from a ${status} account`);
  // A fraction is charged later, to whoever comes next, so it needs a whole credit of its member's caps.
  if (member) checkMember(book, member, hasCost ? Math.max(required, 1) : required);
  checkDay(book, "the account's", daily_limit, book.today, book.held, required);
  checkFunds(book, required);
}

export function checkFunds(book: Book, required: Credits): void {
  if (isCovered(book, book.balance, required)) return;
  breach(
    `it needs ${required} credits, with ${book.balance - book.held} available and an overdraft_limit of ${book.terms.overdraft_limit}`,
  );
}

export function isCovered({ held, terms }: Book, balance: Credits, required: Credits): boolean {
  return required <= 0 || required - terms.overdraft_limit <= balance - held;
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
