import type { Credits, Draw, Instant } from '@app/domain';
import { DAY, later } from '../time';
import { type Book, type Grant, MAX_BALANCE, type Member, type Sources } from './book';
import { recallGrant } from './records';
import { itemsFrom, seek } from './sorted';

const UNWATCHED = ['daily', 'weekly', 'replenish'];

/** Notes the alerts that a consumption calls for, once it has been entered. */
export function alertOnUse(
  book: Book,
  sources: Sources,
  draws: readonly Draw[],
  charged: Credits,
  spender?: { readonly id: string; readonly member: Member },
): void {
  const percents = book.terms.alerts?.used_percents;
  if (!percents) return;
  const { alerts } = book.work;
  for (const { grant_id, amount: drawn } of draws) {
    const { isTopup, terms } = recallGrant(book, sources, grant_id);
    const { name = null, category, amount } = terms;
    const remaining = book.grants.get(grant_id)?.remaining ?? 0;
    const percent = highestPassed(percents, BigInt(amount), BigInt(amount - remaining), drawn);
    if (percent === 0 || !isTopup || UNWATCHED.includes(category)) continue;
    alerts.push({ type: 'grant_used', data: { grant_id, name, category, percent, amount, remaining } });
  }

  const monthly = spender?.member.allocation.monthly_limit;
  if (spender && monthly) {
    const [limit, { used }] = [BigInt(monthly) + spender.member.carried, spender.member];
    const percent = highestPassed(percents, limit, used, charged);
    const data = { member_id: spender.id, percent, limit: written(limit), used: written(used) };
    if (percent > 0) alerts.push({ type: 'member_used', data });
  }
  alerts.reverse();
}

/** When the account is next to be warned of a grant's end. A warning whose time has passed is never sent. */
export function nextWarning({ terms, lists, passed }: Book): Instant | undefined {
  const days = terms.alerts?.days_before_expiry;
  if (!days) return undefined;
  const tooSoon = later(passed, days * DAY);
  const grant = seek(lists.ending, ({ end }) => end <= tooSoon);
  return grant && later(grant.end, -days * DAY);
}

/** Notes a warning for each grant that has free credits, and ends that many days after `instant`. */
export function warn(book: Book, sources: Sources, instant: Instant): void {
  const expires_at = later(instant, (book.terms.alerts?.days_before_expiry ?? 0) * DAY);
  const { alerts } = book.work;
  for (const { id, end, category, remaining } of itemsFrom<Grant>(book.lists.ending, ({ end }) => end < expires_at)) {
    if (end !== expires_at) break;
    const { name = null } = recallGrant(book, sources, id).terms;
    alerts.push({ type: 'grant_expiring', data: { grant_id: id, name, category, remaining, expires_at } });
  }
  alerts.reverse();
  book.passed = instant;
}

/** Of the percents of `whole` that the last `step` of what is `used` went up to or past. It is 0 if there is none. */
function highestPassed(percents: readonly number[], whole: bigint, used: bigint, step: Credits): number {
  const [from, to] = [(used - BigInt(step)) * 100n, used * 100n];
  return Math.max(0, ...percents.filter((percent) => from < whole * BigInt(percent) && whole * BigInt(percent) <= to));
}

function written(credits: bigint): number {
  return credits > MAX_BALANCE ? MAX_BALANCE : Number(credits);
}
