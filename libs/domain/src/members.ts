import type { Account } from './account';
import { type Allocation, NO_CAP, type PendingAllocation } from './allocation';
import { type Credits, total } from './credits';
import type { LedgerEvent } from './events';
import type { Period } from './period';
import { type Instant, monthsBetween } from './time';

/** A member as of the period in which it last changed. Someone who left is kept, so that rejoining resets nothing. */
export interface Member extends Allocation {
  readonly member_id: string;
  readonly active: boolean;
  readonly period_start: Instant;
  readonly carried: bigint;
  readonly used: bigint;
  readonly pending: PendingAllocation | null;
  readonly updated_at: Instant;
}

/** What a member may still spend, or null with no cap. */
export function allowance({ monthly_limit, carried, used }: Member, held: Credits): bigint | null {
  if (monthly_limit === null) return null;
  const left = BigInt(monthly_limit) + carried - used - BigInt(held);
  return monthly_limit > 0 && left > 0n ? left : 0n;
}

export function heldBy(account: Account, memberId: string): Credits {
  return total(account.holds.filter((hold) => hold.member_id === memberId));
}

/** Members move into a new period when they are next looked at, so a period's end costs the same for any number. */
export function memberIn(period: Period, member: Member): Member {
  const periodsEnded = monthsBetween(member.period_start, period.start);
  if (periodsEnded <= 0) return member;

  const { monthly_limit, rollover_enabled } = member.pending ?? member;
  const carry = member.rollover_enabled ? (allowance(member, 0) ?? 0n) : 0n;
  const idlePeriods = BigInt(periodsEnded - 1);
  const afterIdling = rollover_enabled && monthly_limit ? carry + idlePeriods * BigInt(monthly_limit) : 0n;
  const carried = idlePeriods === 0n ? carry : afterIdling;
  return { ...member, monthly_limit, rollover_enabled, period_start: period.start, carried, used: 0n, pending: null };
}

/** The member whose state an event changes, if any. */
export function memberChangedBy(event: LedgerEvent): string | undefined {
  switch (event.type) {
    case 'consume':
    case 'refund':
    case 'member_allocated':
    case 'member_removed':
      return event.data.member_id;
    default:
      return undefined;
  }
}

/** That member after the event. `period` is the organization's, also after the event. */
export function evolveMember(before: Member | undefined, event: LedgerEvent, period: Period): Member {
  const updated_at = event.recorded_at;
  const member = before && memberIn(period, before);

  if (event.type === 'member_allocated') {
    const { member_id, allocation, pending } = event.data;
    const { carried = 0n, used = 0n } = member ?? {};
    return { member_id, active: true, ...allocation, period_start: period.start, carried, used, pending, updated_at };
  }
  if (!member) throw new Error(`Event ${event.id} names someone who never was a member`);

  if (event.type === 'member_removed') return { ...member, active: false, ...NO_CAP, pending: null, updated_at };
  if (event.type === 'consume' || (event.type === 'refund' && (event.data.consumed_at ?? '') >= period.start)) {
    return { ...member, used: member.used - BigInt(event.data.delta), updated_at };
  }
  return member;
}
