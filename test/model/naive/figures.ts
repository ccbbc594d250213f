import { dayOf } from './calendar';
import type { Account, Entry, Grant, Member, Part, Purpose } from './state';

export const BALANCE_LIMIT = 2n ** 53n - 1n;

export const min = (a: bigint, b: bigint) => (a < b ? a : b);
export const max = (a: bigint, b: bigint) => (a > b ? a : b);
export const divideUp = (a: bigint, b: bigint) => (a + b - 1n) / b;

export function sum<T>(items: T[], figure: (item: T) => bigint): bigint {
  return items.reduce((total, item) => total + figure(item), 0n);
}

export const total = (parts: Part[]) => sum(parts, (part) => part.amount);
export const size = (entry: Entry) => max(entry.delta, -entry.delta);
export const isSettled = (entry: Entry) => Boolean(entry.fields.settled);
/** What a consumption counts for in a report. */
export const usage = (entry: Entry): bigint => (isSettled(entry) ? entry.fields.settled_amount : size(entry));

export const ofType = (account: Account, type: string) => account.entries.filter((entry) => entry.type === type);
export const consumptions = (account: Account) => ofType(account, 'consume');
export const openHolds = (account: Account) => account.holds.filter((hold) => hold.status === 'open');
/** A closed account keeps no credits, once its holds are dealt with. */
export const isEmptying = (account: Account) => account.terms.status === 'closed' && openHolds(account).length === 0;
export const activeMembers = (account: Account) => account.members.filter((member) => member.active);
export const findMember = (account: Account, id: string) => activeMembers(account).find((member) => member.id === id);

export const balance = (account: Account) => sum(account.entries, (entry) => entry.delta);
export const debt = (account: Account) => sum(account.entries, (entry) => entry.debt);
export const scheduled = (account: Account) => sum(account.grants, (grant) => (grant.scheduled ? grant.remaining : 0n));
export const available = (account: Account) => balance(account) - held(account) - scheduled(account);
/** Credits that repay no debt are held to the limit too. */
export const room = (account: Account) =>
  BALANCE_LIMIT - max(balance(account), scheduled(account) + restricted(account) || balance(account));

export function held(account: Account, member?: Member): bigint {
  const holds = openHolds(account).filter((hold) => !member || hold.memberId === member.id);
  return sum(holds, (hold) => hold.amount);
}

export function pinned(account: Account, grant: Grant): bigint {
  const pins = openHolds(account).flatMap((hold) => hold.pins);
  return total(pins.filter((pin) => pin.grant === grant));
}

export const free = (account: Account, grant: Grant) => grant.remaining - pinned(account, grant);

/** Whether these credits can pay for that now. With no purpose, whether they can pay for anything. */
export function allows(grant: Grant, { price, model }: Purpose = {}): boolean {
  const wanted = price ?? model;
  const matches = (name: string) => (name.endsWith('*') ? wanted?.startsWith(name.slice(0, -1)) : wanted === name);
  return !grant.scheduled && (!grant.onlyFor || grant.onlyFor.some(matches));
}

/** The free credits of restricted grants that have started: all, or those that allow the purpose. */
export function restricted(account: Account, purpose?: Purpose): bigint {
  const grants = account.grants.filter((grant) => grant.onlyFor && !grant.scheduled && grant.remaining > 0n);
  return sum(grants, (grant) => (!purpose || allows(grant, purpose) ? free(account, grant) : 0n));
}

export const availableFor = (account: Account, purpose: Purpose = {}) =>
  available(account) - restricted(account) + restricted(account, purpose);

/** The most that a spend may take, once `added` credits have arrived. */
export function spendable(account: Account, purpose: Purpose = {}, added = 0n): bigint {
  const funds = availableFor(account, purpose) + added + BigInt(account.terms.overdraft_limit);
  return max(funds, restricted(account, purpose));
}

export function refundable(account: Account, consumption: Entry): bigint {
  const refunds = account.entries.filter((entry) => entry.consumption === consumption);
  return size(consumption) - sum(refunds, size);
}

export const reversalsOf = (account: Account, grant: Grant) =>
  account.entries.filter((entry) => entry.reverses === grant);

export function reversible(account: Account, grant: Grant): bigint {
  return max(0n, grant.amount - grant.expired - sum(reversalsOf(account, grant), size));
}

const consumptionsBy = (account: Account, member?: Member) =>
  consumptions(account).filter((entry) => !member || entry.fields.member_id === member.id);

export function used(account: Account, member?: Member): bigint {
  const { period } = account;
  return sum(consumptionsBy(account, member), (entry) => {
    if (entry.period !== period) return 0n;
    if (!isSettled(entry)) return refundable(account, entry);
    return entry.occurredAt >= period.start && entry.occurredAt < period.end ? usage(entry) : 0n;
  });
}

export function usedToday(account: Account, member?: Member): bigint {
  const today = consumptionsBy(account, member).filter(
    (entry) => dayOf(entry.effectiveAt) === dayOf(account.world.now),
  );
  return sum(today, (entry) => refundable(account, entry));
}

/** What is left of the member's daily limit, or else the account's. Null without one. */
export function leftToday(account: Account, member?: Member): bigint | null {
  const limit = member ? member.dailyLimit : account.terms.daily_limit;
  return limit === null ? null : max(0n, BigInt(limit) - usedToday(account, member) - held(account, member));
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
