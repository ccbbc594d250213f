import type { Account } from '../account';
import { CYCLE_NAMES, type CycleName, CYCLES } from '../allotments';
import { type Credits, total } from '../credits';
import { BY_SYSTEM, type Draft } from '../draft';
import type { PlanVersion } from '../facts';
import { draw } from '../grants';
import { expireAll, repayDebt } from './freed';
import { room } from './limits';
import { issue } from './top-up';

/**
 * Takes the sizes and the restriction from the plan, and writes nothing if they are what they were. With no plan the
 * sizes are 0, and the restriction stays. `giveMonthly` comes between that and the rise of a size.
 */
export function readPlan(draft: Draft, plan: PlanVersion | undefined, giveMonthly: () => void): void {
  const before = draft.account.allotments;
  const { daily_credits = 0, weekly_credits = 0 } = plan ?? {};
  const only_for = plan ? (plan.only_for ?? undefined) : before?.only_for;
  const isSame =
    daily_credits === (before?.daily?.size ?? 0) &&
    weekly_credits === (before?.weekly?.size ?? 0) &&
    JSON.stringify(only_for) === JSON.stringify(before?.only_for);
  if (isSame) return giveMonthly();

  draft.record('plan_read', { plan_version: plan?.version, daily_credits, weekly_credits, only_for }, BY_SYSTEM);
  repayDebt(draft);
  giveMonthly();
  for (const name of CYCLE_NAMES) {
    const cycle = draft.account.allotments?.[name];
    // A cycle that ends at this very instant is about to be filled anyway.
    if (cycle && cycle.ends_at > draft.moment) topUp(draft, name, cycle.most - (before?.[name]?.most ?? 0));
  }
}

/** The free credits move to a new grant, up to the size. An expiry takes any rest, and a top-up makes up what is lacking. */
export function endCycle(draft: Draft, name: CycleName): void {
  const size = sizeOf(draft.account, name);
  const carried = draw(draft.account.grants.freeOf(name), size);
  const { version } = draft.record(CYCLES[name].ended, { carried }, BY_SYSTEM);
  expireAll(
    draft,
    draft.account.grants.freeOf(name).filter((grant) => grant.version < version),
  );
  topUp(draft, name, size - total(carried));
}

function topUp(draft: Draft, category: CycleName, amount: Credits): void {
  issue(draft, Math.min(amount, room(draft.account)), { category, priority: CYCLES[category].priority });
}

function sizeOf({ allotments }: Account, name: CycleName): Credits {
  return allotments?.[name]?.size ?? 0;
}
