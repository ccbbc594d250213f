import type { Allocation, EventOf } from '@app/domain';
import { shown } from '../fault';
import type { Book, Member, Sources } from './book';
import { breach, expectFields } from './breach';

const NO_CAP: Allocation = { monthly_limit: null, rollover_enabled: false };

/** Someone who is or was a member, brought up to the present period. */
export function memberOf(book: Book, id: string): Member {
  const member = book.members?.get(id) ?? breach(`it names ${shown(id)}, who never was a member`);
  const passed = book.period.number - member.period;
  if (passed === 0) return member;

  const left = member.allocation.rollover_enabled ? (allowanceOf(member) ?? 0n) : 0n;
  member.carried = left > 0n ? left : 0n;
  member.used = 0n;
  member.allocation = member.pending ?? member.allocation;
  member.pending = null;
  member.period = book.period.number;
  // It used nothing in the periods after that one, so each adds its whole limit to the carry, or leaves none.
  const { monthly_limit, rollover_enabled } = member.allocation;
  if (passed > 1) {
    member.carried =
      rollover_enabled && monthly_limit ? member.carried + BigInt(passed - 1) * BigInt(monthly_limit) : 0n;
  }
  return member;
}

/** Before its holds. It may be below 0, and is null with no cap. A limit of 0 blocks the member, whatever it carries. */
export function allowanceOf({ allocation: { monthly_limit }, carried, used }: Member): bigint | null {
  if (monthly_limit === null) return null;
  return monthly_limit === 0 ? 0n : BigInt(monthly_limit) + carried - used;
}

export function checkAllocation(book: Book, sources: Sources, { data }: EventOf<'member_allocated'>): void {
  const { member_id, allocation, pending, daily_limit = null } = data;
  if (!book.members?.has(member_id)) join(book, sources, member_id);
  const member = memberOf(book, member_id);
  if (pending !== null) {
    if (!member.active) breach("it puts off a new member's terms, which always apply at once");
    expectFields(data, { allocation: member.allocation, pending: { effective_from: book.period.end } });
  }
  member.active = true;
  member.allocation = allocation;
  member.pending = pending && { monthly_limit: pending.monthly_limit, rollover_enabled: pending.rollover_enabled };
  member.dailyLimit = daily_limit;
}

/** What it used and what it carries stay, for when it joins again. */
export function checkRemoval(book: Book, _: Sources, { data }: EventOf<'member_removed'>): void {
  const member = memberOf(book, data.member_id);
  if (!member.active) breach('it removes a member who had left already');
  Object.assign(member, { active: false, allocation: NO_CAP, pending: null, dailyLimit: null });
}

function join(book: Book, sources: Sources, id: string): void {
  if (book.kind !== 'organization') breach('it gives a member to an account that is not an organization');
  sources.expectUser(id);
  (book.members ??= new Map()).set(id, {
    active: false,
    allocation: NO_CAP,
    pending: null,
    dailyLimit: null,
    period: book.period.number,
    carried: 0n,
    used: 0n,
    held: 0,
    today: { day: 'none', used: 0n },
  });
}
