import type { Account, Entry, Grant, Member } from './state';

export const BALANCE_LIMIT = 2n ** 53n - 1n;

export const min = (a: bigint, b: bigint) => (a < b ? a : b);
export const max = (a: bigint, b: bigint) => (a > b ? a : b);

export function sum<T>(items: T[], figure: (item: T) => bigint): bigint {
  return items.reduce((total, item) => total + figure(item), 0n);
}

export const size = (entry: Entry) => max(entry.delta, -entry.delta);
export const consumptions = (account: Account) => account.entries.filter((entry) => entry.type === 'consume');
export const openHolds = (account: Account) => account.holds.filter((hold) => hold.status === 'open');
export const activeMembers = (account: Account) => account.members.filter((member) => member.active);
export const findMember = (account: Account, id: string) => activeMembers(account).find((member) => member.id === id);

export const balance = (account: Account) => sum(account.entries, (entry) => entry.delta);
export const available = (account: Account) => balance(account) - held(account);
export const spendable = (account: Account) => available(account) + BigInt(account.terms.overdraft_limit);
export const room = (account: Account) => BALANCE_LIMIT - balance(account);

export function held(account: Account, member?: Member): bigint {
  const holds = openHolds(account).filter((hold) => !member || hold.memberId === member.id);
  return sum(holds, (hold) => hold.amount);
}

export function pinned(account: Account, grant: Grant): bigint {
  const pins = openHolds(account).flatMap((hold) => hold.pins);
  return sum(pins, (pin) => (pin.grant === grant ? pin.amount : 0n));
}

export const free = (account: Account, grant: Grant) => grant.remaining - pinned(account, grant);

export function refundable(account: Account, consumption: Entry): bigint {
  const refunds = account.entries.filter((entry) => entry.consumption === consumption);
  return size(consumption) - sum(refunds, size);
}

export function used(account: Account, member?: Member): bigint {
  const counted = consumptions(account)
    .filter((entry) => entry.effectiveAt >= account.period.start)
    .filter((entry) => !member || entry.fields.member_id === member.id);
  return sum(counted, (entry) => refundable(account, entry));
}

export function topupsThisPeriod(account: Account, category: string): Entry[] {
  return account.entries.filter(
    (entry) =>
      entry.type === 'topup' && entry.fields.category === category && entry.effectiveAt >= account.period.start,
  );
}

/** What is left of a member's cap, open holds aside. Null without a cap. */
export function unspent(account: Account, member: Member): bigint | null {
  const limit = member.allocation.monthly_limit;
  if (limit === null) return null;
  return limit === 0 ? 0n : max(0n, BigInt(limit) + member.carried - used(account, member));
}

export function allowance(account: Account, member: Member): bigint | null {
  const left = unspent(account, member);
  return left === null ? null : max(0n, left - held(account, member));
}
