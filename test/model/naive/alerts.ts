import { DAY, iso } from './calendar';
import { findMember, free, size, total, used } from './figures';
import { inBurnOrder, isCyclic } from './grants';
import { reach } from './outcomes';
import type { Account, Body, Entry, Grant } from './state';

function send(account: Account, type: 'grant_used' | 'member_used' | 'grant_expiring', data: Body): void {
  account.alerts.push({ type, at: account.world.now, data });
  reach(account, type);
}

const about = ({ id, name, category, remaining }: Grant) => ({ grant_id: id, name, category, remaining });

/** The highest percent of `whole` that a use has passed on its way from `before` to `after`. */
function percentPassed(account: Account, whole: bigint, before: bigint, after: bigint): number | undefined {
  const reaches = (use: bigint, percent: number) => use * 100n >= whole * BigInt(percent);
  const passed = (account.terms.alerts?.used_percents ?? []).filter((p) => !reaches(before, p) && reaches(after, p));
  if (passed.length > 1) reach(account, 'several percents passed at once');
  return passed.length > 0 ? Math.max(...passed) : undefined;
}

/** Follows a consumption that has just drawn its credits. */
export function alertOfUse(account: Account, entry: Entry): void {
  for (const grant of new Set(entry.draws.map((part) => part.grant))) {
    const isTopup = account.entries.some(({ id, type }) => id === grant.id && type === 'topup');
    if (!isTopup || isCyclic(grant) || grant.category === 'replenish') continue;
    const gone = grant.amount - grant.remaining;
    const drawn = total(entry.draws.filter((part) => part.grant === grant));
    const percent = percentPassed(account, grant.amount, gone - drawn, gone);
    if (percent) send(account, 'grant_used', { ...about(grant), percent, amount: grant.amount });
  }

  const member = findMember(account, entry.fields.member_id);
  if (!member?.allocation.monthly_limit) return;
  const [limit, use] = [BigInt(member.allocation.monthly_limit) + member.carried, used(account, member)];
  const percent = percentPassed(account, limit, use - size(entry), use);
  if (percent) send(account, 'member_used', { member_id: member.id, percent, limit, used: use });
}

export function warningTime({ terms }: Account, grant: Grant): number {
  const days = terms.alerts?.days_before_expiry;
  return days && grant.category !== 'plan' ? grant.expiresAt - days * DAY : Infinity;
}

export function warnOfEnds(account: Account): void {
  for (const grant of inBurnOrder(account)) {
    if (warningTime(account, grant) !== account.world.now || free(account, grant) === 0n) continue;
    send(account, 'grant_expiring', { ...about(grant), expires_at: iso(grant.expiresAt) });
    if (grant.scheduled) reach(account, 'warning of a scheduled grant');
  }
}
