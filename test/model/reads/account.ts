import { anyOrder } from '../expectation';
import { showAccount } from '../naive/accounts';
import { showEntry } from '../naive/book';
import { DAY, dayOf, iso, midnightBefore } from '../naive/calendar';
import { showCycle } from '../naive/cycles';
import { activeMembers, available, balance, held, restricted, scheduled, sum, used, usedToday } from '../naive/figures';
import { inBurnOrder, isFromPlan, showGrant } from '../naive/grants';
import { showHold } from '../naive/holds';
import { showMember } from '../naive/members';
import { showCost } from '../naive/prices';
import { type Account, type Entry, ENTRY_TYPES } from '../naive/state';
import { read, readList, type Run } from '../run';
import { aPastInstant } from '../steps/choices';
import { aWindow } from './window';

export const under = (account: Account, route: string) => `/v1/accounts/${account.externalId}/${route}`;

/** A page size that takes a list of this length in one to three pages. */
export const aLimit = ({ dice }: Run, length: number, most = 1000) =>
  Math.min(most, Math.ceil((length || 1) / dice.pick([1, 1, 1, 2, 3])));

export const readAccount = (run: Run, account: Account) =>
  read(run, `/v1/accounts/${account.id}`, {}, showAccount(account));

export function readBalance(run: Run, account: Account) {
  return read(
    run,
    under(account, 'balance'),
    {},
    {
      account_id: account.id,
      balance: balance(account),
      held: held(account),
      scheduled: scheduled(account),
      available: available(account),
      restricted: restricted(account),
      daily: showCycle(account, 'daily'),
      weekly: showCycle(account, 'weekly'),
      fraction: showCost(account.fraction),
      used_today: usedToday(account),
      period: { start: iso(account.period.start), end: iso(account.period.end), used: used(account) },
    },
  );
}

export function readPastBalance(run: Run, account: Account) {
  const asOf = aPastInstant(run, account);
  const then = sum(account.entries, (entry) => (entry.effectiveAt <= asOf ? entry.delta : 0n));
  return read(run, under(account, 'balance'), { as_of: iso(asOf) }, { balance: then, as_of: iso(asOf) });
}

export function readGrants(run: Run, account: Account) {
  const grants = inBurnOrder(account).map((grant) => showGrant(account, grant));
  return readList(run, under(account, 'grants'), { limit: aLimit(run, grants.length) }, grants);
}

export function readAllGrants(run: Run, account: Account) {
  const grants = account.grants.toReversed().map((grant) => {
    // Whether a used-up grant still follows its plan's restriction, or its period's early end, is left open.
    const { only_for, expires_at, ...shown } = showGrant(account, grant);
    return isFromPlan(grant) && grant.remaining === 0n ? shown : { ...shown, only_for, expires_at };
  });
  return readList(run, under(account, 'grants'), { status: 'all', limit: aLimit(run, grants.length) }, grants);
}

export function readHolds(run: Run, account: Account) {
  const holds = account.holds.map((hold) => showHold(account, hold));
  return readList(run, under(account, 'holds'), { limit: aLimit(run, holds.length) }, anyOrder(holds, 'id'));
}

export async function readMembers(run: Run, account: Account) {
  if (account.kind !== 'organization') return;
  const members = activeMembers(account).map((member) => showMember(account, member));
  await readList(
    run,
    under(account, 'members'),
    { limit: aLimit(run, members.length) },
    anyOrder(members, 'member_id'),
  );
}

export function readLatestEntries(run: Run, account: Account) {
  const data = account.entries.slice(-6).map((entry) => showEntry(account, entry));
  return read(run, under(account, 'entries'), { limit: 6 }, { data: data.reverse() });
}

export function readAllEntries(run: Run, account: Account) {
  const entries = account.entries.map((entry) => showEntry(account, entry));
  return readList(run, under(account, 'entries'), { order: 'asc', limit: 1000 }, entries);
}

export function readSomeEntries(run: Run, account: Account) {
  const { from, to, covers } = aWindow(run, account, 'dates or times');
  const type = run.dice.pick([undefined, ...ENTRY_TYPES]);
  const entries = account.entries
    .filter((entry) => covers(entry) && (!type || entry.type === type))
    .map((entry) => showEntry(account, entry));
  const query = { from, to, type, limit: aLimit(run, entries.length) };
  return readList(run, under(account, 'entries'), query, entries.reverse());
}

/** A statement, and the entries that it adds up. */
export async function readStatement(run: Run, account: Account) {
  const aDay = () => midnightBefore(aPastInstant(run, account)) + run.dice.weighted([9, 0], [1, 40]) * DAY;
  const [firstDay, lastDay] = [aDay(), aDay()].sort((a, b) => a - b) as [number, number];
  const before = (time: number) => account.entries.filter((entry) => entry.effectiveAt < time);
  const net = (entries: Entry[]) => sum(entries, (entry) => entry.delta);
  const entries = before(lastDay + DAY).filter((entry) => entry.effectiveAt >= firstDay);
  const totals = ENTRY_TYPES.map((type) => [type, net(entries.filter((entry) => entry.type === type))]);
  const statement = {
    account_id: account.id,
    opening: net(before(firstDay)),
    totals: Object.fromEntries(totals),
    closing: net(before(lastDay + DAY)),
  };

  const days = { from: dayOf(firstDay), to: dayOf(lastDay) };
  const [order, type] = [run.dice.pick(['asc', 'desc']), run.dice.chance(25) ? run.dice.pick(ENTRY_TYPES) : undefined];
  const listed = entries.filter((entry) => !type || entry.type === type).map((entry) => showEntry(account, entry));
  const query = { by: 'effective', ...days, order, type, limit: aLimit(run, listed.length) };
  await read(run, under(account, 'statement'), days, statement);
  await readList(run, under(account, 'entries'), query, order === 'asc' ? listed : listed.reverse());
}
