import type { LedgerEvent, Terms } from '@app/domain';

/** An event has schema 2 if and only if it uses something that the first release lacked. */
export function schemaDue({ type, data }: LedgerEvent): number {
  switch (type) {
    case 'topup':
      return ifAny(data.paid ?? data.payment_id);
    case 'consume':
      return ifAny(data.cost ?? data.overdraw ?? data.settled);
    case 'hold_placed':
      return ifAny(data.cost);
    case 'adjustment':
      return ifAny(data.entry_id);
    case 'account_opened':
      return usesLaterTerms(data.terms) ? 2 : ifAny(data.plan_credits_left);
    case 'terms_changed':
      return usesLaterTerms(data.terms) ? 2 : 1;
    case 'member_allocated':
      return ifAny(data.daily_limit);
    case 'period_restarted':
    case 'draws_undone':
    case 'grant_changed':
      return 2;
    default:
      return 1;
  }
}

/** Whether the event has something that the first release never wrote. */
export function isModern({ type, data }: LedgerEvent): boolean {
  if (data.schema > 1) return true;
  switch (type) {
    case 'account_opened':
    case 'terms_changed':
      return 'status' in data.terms;
    case 'topup':
      return 'plan_version' in data;
    case 'consume':
      return 'debt_ahead' in data;
    case 'refund':
      return 'consumed_version' in data;
    case 'period_ended':
      return 'room' in data || 'plan_version' in data;
    case 'member_allocated':
      return 'daily_limit' in data;
    default:
      return false;
  }
}

function ifAny(value: unknown): number {
  return value == null ? 1 : 2;
}

function usesLaterTerms({ status = 'active', pending_plan, daily_limit, auto_replenish: policy }: Terms): boolean {
  return status !== 'active' || (pending_plan ?? daily_limit ?? policy?.paid) != null || (policy?.max_at_once ?? 1) > 1;
}
