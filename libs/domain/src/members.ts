import { type Allocation, NO_CAP, type PendingAllocation } from './allocation';
import type { Credits } from './credits';
import type { LedgerEvent } from './events';
import type { Period } from './period';
import { dayOf, type Instant } from './time';
import { useBy } from './use';

/** A member as of the period in which it last changed. Someone who left is kept, so that rejoining resets nothing. */
export interface Member extends Allocation {
  readonly member_id: string;
  readonly active: boolean;
  readonly daily_limit: Credits | null;
  readonly period_number: number;
  readonly carried: bigint;
  readonly used: bigint;
  /** The use of the day of `updated_at`. */
  readonly used_today: bigint;
  readonly pending: PendingAllocation | null;
  readonly updated_at: Instant;
}

/** What a member may still spend, or null with no cap. */
export function allowance({ monthly_limit, carried, used }: Member, held: Credits): bigint | null {
  if (monthly_limit === null) return null;
  const left = BigInt(monthly_limit) + carried - used - BigInt(held);
  return monthly_limit > 0 && left > 0n ? left : 0n;
}

export function usedTodayBy(member: Member, now: Instant): bigint {
  return dayOf(member.updated_at) === dayOf(now) ? member.used_today : 0n;
}

/** Members move into a new period when they are next looked at, so a period's end costs the same for any number. */
export function memberIn(period: Period, member: Member): Member {
  const periodsEnded = period.number - member.period_number;
  if (periodsEnded <= 0) return member;

  const { monthly_limit, rollover_enabled } = member.pending ?? member;
  const carry = member.rollover_enabled ? (allowance(member, 0) ?? 0n) : 0n;
  const idlePeriods = BigInt(periodsEnded - 1);
  const afterIdling = rollover_enabled && monthly_limit ? carry + idlePeriods * BigInt(monthly_limit) : 0n;
  const carried = idlePeriods === 0n ? carry : afterIdling;
  return { ...member, monthly_limit, rollover_enabled, period_number: period.number, carried, used: 0n, pending: null };
}

/** A member after an event that changes it. `period` is the organization's, also after the event. */
export function evolveMember(before: Member | undefined, event: LedgerEvent, period: Period): Member {
  const member = before && memberIn(period, before);
  const updated_at = event.recorded_at;
  const used_today = member ? usedTodayBy(member, updated_at) : 0n;

  if (event.type === 'member_allocated') {
    const { member_id, allocation, pending, daily_limit = null } = event.data;
    const { carried = 0n, used = 0n } = member ?? {};
    const figures = { period_number: period.number, carried, used, used_today, updated_at };
    return { member_id, active: true, ...allocation, daily_limit, pending, ...figures };
  }
  if (!member) throw new Error(`Event ${event.id} names someone who never was a member`);

  if (event.type !== 'consume' && event.type !== 'refund') {
    return { ...member, active: false, ...NO_CAP, daily_limit: null, pending: null, used_today, updated_at };
  }
  const use = useBy(event, period);
  if (event.type === 'refund' && use.period === 0n) return { ...member, used_today: member.used_today + use.today };
  return { ...member, used: member.used + use.period, used_today: used_today + use.today, updated_at };
}
