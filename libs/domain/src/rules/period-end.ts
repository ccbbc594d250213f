import type { PlanVersion } from '../context';
import { total } from '../credits';
import { BY_SYSTEM, type Draft } from '../draft';
import { draw, drawAll, type Grant } from '../grants';
import { room } from './limits';
import { issue } from './top-up';

/** Unused plan credits roll over up to the limit, one expiry takes the rest, and the refill follows. */
export function endPeriod(draft: Draft): void {
  const plan = planInForce(draft);
  const ending = (): Grant[] =>
    draft.account.grants.filter((grant) => grant.category === 'plan' && grant.expires_at === draft.moment);

  draft.record('period_ended', { carried: draw(ending(), plan?.rollover_limit ?? 0) }, BY_SYSTEM);

  const draws = drawAll(ending());
  if (draws.length > 0) draft.post('expiry', 'expired', -total(draws), { draws }, BY_SYSTEM);

  if (plan) issue(draft, 'plan', Math.min(plan.monthly_credits, room(draft.account)));
}

/** A change to a plan applies to refills due after it, however late they are caught up. */
function planInForce({ account, facts, moment }: Draft): PlanVersion | undefined {
  if (account.terms.plan === null) return undefined;
  const versions = facts.plan(account.terms.plan);
  const version = versions.findLast(({ changed_at }) => changed_at < moment) ?? versions[0];
  if (!version) throw new Error(`Plan ${account.terms.plan} is missing`);
  return version;
}
