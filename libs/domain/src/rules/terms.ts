import type { Account } from '../account';
import type { ChangeTerms, OpenAccount } from '../commands';
import type { Context, PlanVersion } from '../context';
import type { Credits } from '../credits';
import { BY_SYSTEM, type Draft, stamped } from '../draft';
import type { EventOf, LedgerEvent } from '../events';
import { invalid, type Refusal } from '../refusal';
import { amended, DEFAULT_TERMS, sameTerms, type Terms } from '../terms';
import { startOfMonth } from '../time';
import { checkNotClosed, checkRoom } from './limits';
import { joinPlan, owedByPlan, planVersion } from './plans';
import { settle } from './settle';

export function opening(id: string, command: OpenAccount, context: Context): EventOf<'account_opened'> {
  const { now, origin, newId, facts } = context;
  const { kind, external_id, plan_credits_left } = command;
  const period_anchor = command.period_anchor ?? (kind === 'organization' ? startOfMonth(now) : now);
  const terms = amended(DEFAULT_TERMS, command.terms);
  const plan = plan_credits_left === undefined ? undefined : planVersion(facts, terms.plan);
  const movingIn = plan && { plan_credits_left, monthly_credits: plan.monthly_credits };
  const data = { kind, external_id, period_anchor, terms, ...movingIn, ...origin, schema: 0 };
  return stamped({ account_id: id, version: 1, id: newId(), type: 'account_opened', recorded_at: now, data });
}

/** An account cannot move in with more than a plan could have left it. */
export function checkCreditsLeft(left: Credits, plan: PlanVersion | undefined): Refusal | undefined {
  if (!plan) return invalid('plan_credits_left', 'needs a plan');
  const most = plan.monthly_credits + plan.rollover_limit;
  if (left <= most) return undefined;
  return invalid('plan_credits_left', `may be at most ${most}, the plan's monthly_credits plus its rollover_limit`);
}

export function changeTerms(draft: Draft, command: ChangeTerms): LedgerEvent | Refusal | undefined {
  const before = draft.account.terms;
  const terms = changedTerms(draft.account, command);
  const closed = command.terms.plan == null ? undefined : checkNotClosed({ terms });
  if (closed) return closed;
  if (sameTerms(before, terms)) return undefined;

  const changed = draft.record('terms_changed', { terms }, draft.caller);
  if (terms.status === 'closed') close(draft);
  if (terms.plan === before.plan) return changed;

  const refusal = checkRoom(draft.account, owedByPlan(draft));
  if (refusal) return refusal;
  joinPlan(draft);
  return changed;
}

function changedTerms({ terms: before, period }: Account, { terms: changes, effective }: ChangeTerms): Terms {
  const terms = amended(before, changes);
  if (terms.status === 'closed') {
    const auto_replenish = before.status === 'closed' ? terms.auto_replenish : null;
    return { ...terms, plan: null, pending_plan: null, auto_replenish };
  }
  if (changes.plan === undefined) return terms;
  if (effective !== 'next_period') return { ...terms, pending_plan: null };
  return { ...terms, plan: before.plan, pending_plan: { plan: changes.plan, effective_from: period.end } };
}

/** Settling a closed account repays what it can of the debt, and expires the rest. */
function close(draft: Draft): void {
  for (const hold of draft.account.holds) draft.record('hold_released', { hold }, BY_SYSTEM);
  settle(draft);
}
