import type { Account } from '../account';
import type { Context } from '../context';
import type { Credits } from '../credits';
import { BY_SYSTEM, type Draft, type Rule } from '../draft';
import type { EventOf } from '../events';
import { stamped } from '../evolve';
import type { PlanVersion } from '../facts';
import { invalid, type Refusal } from '../refusal';
import { type AccountKind, amended, DEFAULT_TERMS, sameTerms, type Terms, writtenTerms } from '../terms';
import { type Instant, startOfMonth } from '../time';
import { captureSoFar, needsToEnd } from './capture';
import { routeFreed } from './freed';
import { checkNotClosed, checkRoom } from './limits';
import { joinPlan, owedByPlan, planVersion } from './plans';

/** A field left out keeps its value. */
export type TermChanges = Partial<Omit<Terms, 'pending_plan'>>;

export interface OpenAccount {
  readonly type: 'open_account';
  readonly kind: AccountKind;
  readonly external_id: string | null;
  readonly period_anchor?: Instant;
  readonly terms: TermChanges;
  readonly plan_credits_left?: Credits;
}

interface ChangeTerms {
  readonly type: 'change_terms';
  readonly terms: TermChanges;
  /** When a change of plan applies. The other terms always apply now. */
  readonly effective?: 'now' | 'next_period';
}

export function opening(id: string, command: OpenAccount, context: Context): EventOf<'account_opened'> {
  const { now, origin, newId, facts } = context;
  const { kind, external_id, plan_credits_left } = command;
  const period_anchor = command.period_anchor ?? (kind === 'organization' ? startOfMonth(now) : now);
  const terms = amended(DEFAULT_TERMS, command.terms);
  const plan = plan_credits_left === undefined ? undefined : planVersion(facts, terms.plan);
  const movingIn = plan && { plan_credits_left, monthly_credits: plan.monthly_credits };
  const data = { kind, external_id, period_anchor, terms: writtenTerms(terms), ...movingIn, ...origin, schema: 0 };
  return stamped({ account_id: id, version: 1, id: newId(), type: 'account_opened', recorded_at: now, data });
}

/** An account cannot move in with more than a plan could have left it. */
export function checkCreditsLeft(left: Credits, plan: PlanVersion | undefined): Refusal | undefined {
  if (!plan) return invalid('plan_credits_left', 'needs a plan');
  const most = plan.monthly_credits + plan.rollover_limit;
  if (left <= most) return undefined;
  return invalid('plan_credits_left', `may be at most ${most}, the plan's monthly_credits plus its rollover_limit`);
}

export const changeTerms: Rule<ChangeTerms, EventOf<'terms_changed'> | undefined> = {
  needs: ({ terms }, account) => ({
    plan: [terms.plan],
    ...(terms.status === 'closed' && needsToEnd(account, [...account.holds.all()])),
  }),

  decide(draft, command) {
    const before = draft.account.terms;
    const terms = changedTerms(draft.account, command);
    const closed = command.terms.plan == null ? undefined : checkNotClosed({ terms });
    if (closed) return closed;
    if (sameTerms(before, terms)) return undefined;

    const changed = draft.record('terms_changed', { terms: writtenTerms(terms) }, draft.caller);
    if (terms.status === 'closed') close(draft);
    if (terms.plan === before.plan) return changed;

    const refusal = checkRoom(draft.account, owedByPlan(draft));
    if (refusal) return refusal;
    joinPlan(draft);
    return changed;
  },
};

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

/** The holds that bill are captured, and the others released. What is free then repays the debt, and the rest expires. */
function close(draft: Draft): void {
  for (const hold of draft.account.holds.all()) if (hold.so_far) captureSoFar(draft, hold, hold.so_far, draft.moment);
  for (const hold of draft.account.holds.all()) draft.record('hold_released', { hold }, BY_SYSTEM);
  routeFreed(draft);
}
