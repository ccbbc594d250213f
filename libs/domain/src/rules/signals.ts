// The events that only tell: webhooks are made of them.
import type { Account } from '../account';
import { isCycle } from '../allotments';
import { MAX_BALANCE } from '../credits';
import { BY_SYSTEM, type Draft } from '../draft';
import type { EventOf } from '../events';
import { type Draw, type Grant, grantsOf } from '../grants';
import type { Member } from '../members';
import { DAY, type Instant, plus } from '../time';

/** Goes by a decision's net effect: a period's expiry and refill together are no crossing if the balance recovers. */
export function signalCrossings(draft: Draft): void {
  const { start, account } = draft;
  const [before, balance] = [start.balance - start.scheduled, account.balance - account.scheduled];
  const threshold = account.terms.low_balance_threshold;
  if (threshold !== null && before >= threshold && balance < threshold) {
    draft.record('balance_low', { balance, threshold }, BY_SYSTEM);
  }
  if (before > 0 && balance <= 0) draft.record('balance_depleted', { balance }, BY_SYSTEM);
}

/** Follows a consumption, with the account and its member as they were `before` it. */
export function signalUse(draft: Draft, { data }: EventOf<'consume'>, before: Account, member?: Member): void {
  const percents = before.terms.alerts?.used_percents;
  if (!percents) return;
  /** The highest percent of `whole` that the use has just reached. */
  const passed = (used: bigint, more: number, whole: bigint): number | undefined => {
    const hasReached = (use: bigint, percent: number): boolean => 100n * use >= BigInt(percent) * whole;
    const all = percents.filter((percent) => !hasReached(used, percent) && hasReached(used + BigInt(more), percent));
    return all.length > 0 ? Math.max(...all) : undefined;
  };

  for (const { grant_id, amount: drawn } of data.draws) {
    const grant = before.grants.get(grant_id) as Grant;
    const { name = null, category, amount } = grant;
    const percent = passed(BigInt(amount - grant.remaining), drawn, BigInt(amount));
    if (percent === undefined || !isWatched(draft, grant)) continue;
    draft.record(
      'grant_used',
      { grant_id, name, category, percent, amount, remaining: grant.remaining - drawn },
      BY_SYSTEM,
    );
  }

  if (!member?.monthly_limit) return;
  const whole = BigInt(member.monthly_limit) + member.carried;
  const percent = passed(member.used, -data.delta, whole);
  const [limit, used] = [safe(whole), safe(member.used - BigInt(data.delta))];
  if (percent !== undefined)
    draft.record('member_used', { member_id: member.member_id, percent, limit, used }, BY_SYSTEM);
}

function safe(sum: bigint): number {
  return Math.min(Number(sum), MAX_BALANCE);
}

/** Only a top-up's grant is, and only its event tells a plan's top-up from a rollover. */
function isWatched(draft: Draft, { id, category }: Grant): boolean {
  if (category === 'plan') return draft.facts.get('event', id)?.type === 'topup';
  return !isCycle(category) && !['replenish', 'refund', 'adjustment'].includes(category);
}

/** The events that `signalUse` needs, for a consumption that may also draw on these pins. */
export function watchedPlanGrants({ terms, grants }: Account, pins: readonly Draw[] = []): string[] {
  if (!terms.alerts?.used_percents) return [];
  const all = [...grants.freeOf('plan'), ...grants.only(grantsOf(pins))];
  return all.flatMap(({ id, category }) => (category === 'plan' ? id : []));
}

/** When the account is next to be warned that grants will end. */
export function nextWarning({ terms, grants, warned_until }: Account): Instant | undefined {
  const days = terms.alerts?.days_before_expiry;
  const end = days && warned_until ? grants.nextToEnd(plus(warned_until, days * DAY + 1))?.expires_at : undefined;
  return days && end ? plus(end, -days * DAY) : undefined;
}

export function warnOfEnds(draft: Draft): void {
  const expires_at = plus(draft.moment, (draft.account.terms.alerts?.days_before_expiry ?? 0) * DAY);
  for (const { id, name = null, category, remaining } of draft.account.grants.ending(expires_at, expires_at)) {
    draft.record('grant_expiring', { grant_id: id, name, category, remaining, expires_at }, BY_SYSTEM);
  }
}
