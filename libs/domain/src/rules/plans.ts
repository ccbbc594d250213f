import type { Credits } from '../credits';
import type { Draft } from '../draft';
import type { Facts, PlanVersion } from '../facts';
import { DEFAULT_PRIORITY } from '../grants';
import type { Instant } from '../time';
import { readPlan } from './allotments';
import { issue } from './top-up';

/** The latest version, or the one in force at a due time: a change applies only to refills due after it. */
export function planVersion(facts: Facts, code: string | null, dueAt?: Instant): PlanVersion | undefined {
  if (code === null) return undefined;
  const versions = facts.get('plan', code) ?? [];
  const version = versions.findLast(({ changed_at }) => dueAt === undefined || changed_at < dueAt) ?? versions[0];
  if (!version) throw new Error(`Plan ${code} is missing`);
  return version;
}

/** The allotment less what this period's plans already gave, so that switching to and fro mints nothing. */
export function owedByPlan({ account, facts }: Draft): Credits {
  const plan = planVersion(facts, account.terms.plan);
  return plan ? plan.monthly_credits - account.period.plan_credits : 0;
}

/** Follows a change of plan, also to none. */
export function joinPlan(draft: Draft): void {
  const plan = planVersion(draft.facts, draft.account.terms.plan);
  readPlan(draft, plan, () => plan && allot(draft, plan, owedByPlan(draft)));
}

/** A plan's credits last until the period's end. */
export function allot(draft: Draft, plan: PlanVersion, amount: Credits): void {
  issue(draft, amount, {
    category: 'plan',
    priority: DEFAULT_PRIORITY,
    expires_at: draft.account.period.end,
    plan_version: plan.version,
  });
}
