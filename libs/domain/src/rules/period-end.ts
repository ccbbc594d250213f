import type { Account } from '../account';
import { total } from '../credits';
import { BY_SYSTEM, type Draft, type Rule } from '../draft';
import type { EventOf, Origin, Rollover } from '../events';
import type { PlanVersion } from '../facts';
import { draw } from '../grants';
import { writtenTerms } from '../terms';
import { readPlan } from './allotments';
import { expireAll } from './freed';
import { checkNotClosed, room } from './limits';
import { allot, planVersion } from './plans';

interface RestartPeriod {
  readonly type: 'restart_period';
  /** Null drops the plan. Left out, the pending plan applies, or else the present one stays. */
  readonly plan?: string | null;
}

/** Whichever plan the account's next period may have. */
export function nextPlans({ terms }: Account): (string | null | undefined)[] {
  return [terms.plan, terms.pending_plan?.plan];
}

/** A pending plan applies, unused plan credits roll over up to its limit, the rest expire, and the refill follows. */
export function endPeriod(draft: Draft): void {
  changePlan(draft, draft.account.terms.pending_plan?.plan, BY_SYSTEM);
  const plan = planVersion(draft.facts, draft.account.terms.plan, draft.moment);
  draft.record('period_ended', rollover(draft, plan), BY_SYSTEM);
  refill(draft, plan);
}

/** All that was due at the period's end happens now, and periods count from here. */
export const restartPeriod: Rule<RestartPeriod, EventOf<'period_restarted'>> = {
  needs: ({ plan }, account) => ({ plan: [plan, ...nextPlans(account)] }),

  decide(draft, command) {
    const refusal = checkNotClosed(draft.account);
    if (refusal) return refusal;

    const { plan: next = draft.account.terms.pending_plan?.plan } = command;
    changePlan(draft, next, { actor: draft.caller.actor });
    const code = draft.account.terms.plan;
    const plan = planVersion(draft.facts, code);
    const restarted = draft.record('period_restarted', { ...rollover(draft, plan), plan: code }, draft.caller);
    refill(draft, plan);
    return restarted;
  },
};

function changePlan(draft: Draft, plan: string | null | undefined, origin: Origin): void {
  const { terms } = draft.account;
  if (plan === undefined || (plan === terms.plan && terms.pending_plan === null)) return;
  draft.record('terms_changed', { terms: writtenTerms({ ...terms, plan, pending_plan: null }) }, origin);
}

function rollover(draft: Draft, plan: PlanVersion | undefined): Rollover {
  const limit = plan?.rollover_limit ?? 0;
  const carried = draw(draft.account.grants.freeOf('plan'), limit);
  return { carried, room: limit - total(carried), plan_version: plan?.version };
}

function refill(draft: Draft, plan: PlanVersion | undefined): void {
  const { grants, period } = draft.account;
  const ended = grants.freeOf('plan').filter((grant) => grant.version < period.since);
  expireAll(draft, ended);
  readPlan(draft, plan, () => plan && allot(draft, plan, Math.min(plan.monthly_credits, room(draft.account))));
}
