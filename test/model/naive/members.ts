import { allowance, findMember, held, unspent, used, usedToday } from './figures';
import { reach } from './outcomes';
import { type Account, type Answer, type Body, type Member, notFound } from './state';

const NO_CAP = { monthly_limit: null, rollover_enabled: false };

export function showMember(account: Account, member: Member) {
  return {
    member_id: member.id,
    ...member.allocation,
    daily_limit: member.dailyLimit,
    carried: member.carried,
    used: used(account, member),
    used_today: usedToday(account, member),
    held: held(account, member),
    allowance: allowance(account, member),
    pending: member.pending,
  };
}

export function putMember(account: Account, id: string, { effective = 'now', daily_limit, ...change }: Body): Answer {
  const known = findMember(account, id);
  const member = known ?? join(account, id);
  if (daily_limit !== undefined) member.dailyLimit = daily_limit;
  if (known && effective === 'next_period') {
    member.pending = { ...(member.pending ?? member.allocation), ...change };
  } else {
    member.allocation = { ...member.allocation, ...change };
    member.pending = null;
  }
  return { status: 200, body: showMember(account, member) };
}

function join(account: Account, id: string): Member {
  const former = account.members.find((member) => member.id === id);
  if (former) reach(account, 'member rejoined');
  const carried = former?.carried ?? 0n;
  const member = { id, active: true, allocation: NO_CAP, pending: null, dailyLimit: null, carried };
  account.members = [...account.members.filter((other) => other !== former), member];
  return member;
}

export function removeMember(account: Account, id: string): Answer {
  const member = findMember(account, id);
  if (!member) return notFound();
  member.active = false;
  return { status: 204 };
}

export function endMembersPeriod(account: Account): void {
  for (const member of account.members) {
    const carries = member.active && member.allocation.rollover_enabled;
    member.carried = carries ? (unspent(account, member) ?? 0n) : 0n;
    if (member.carried > 0n) reach(account, 'allowance carried');
    if (member.active && member.pending) reach(account, 'pending allocation applied');
    member.allocation = member.pending ?? member.allocation;
    member.pending = null;
  }
}
