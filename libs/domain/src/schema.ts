import type { LedgerEvent } from './events';
import type { Terms } from './terms';

/** The latest schema. Stored events never change, so `evolve` reads every earlier one too. */
export const EVENT_SCHEMA = 2;

/** An event takes the lowest schema that can say it, so a reader of schema 1 works until a later feature is used. */
export function schemaOf(event: LedgerEvent): number {
  return needsSchema2(event) ? 2 : 1;
}

function needsSchema2({ type, data }: LedgerEvent): boolean {
  switch (type) {
    case 'topup':
      return (data.paid ?? data.payment_id) !== undefined;
    case 'consume':
      return (data.cost ?? data.overdraw ?? data.settled) !== undefined;
    case 'hold_placed':
      return data.cost !== undefined;
    case 'adjustment':
      return data.entry_id !== undefined;
    case 'account_opened':
      return data.plan_credits_left !== undefined || hasLaterTerms(data.terms);
    case 'terms_changed':
      return hasLaterTerms(data.terms);
    case 'member_allocated':
      return data.daily_limit != null;
    case 'period_restarted':
    case 'draws_undone':
    case 'grant_changed':
      return true;
    default:
      return false;
  }
}

function hasLaterTerms({ status, pending_plan, daily_limit, auto_replenish }: Terms): boolean {
  if (status !== 'active' || pending_plan !== null || daily_limit !== null) return true;
  return auto_replenish !== null && (auto_replenish.max_at_once > 1 || auto_replenish.paid !== null);
}
