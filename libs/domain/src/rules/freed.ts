// Where credits go when they come back to their grants, or a hold frees them.
import BTree from 'sorted-btree';
import { type Account, hasEnded } from '../account';
import { CYCLE_NAMES } from '../allotments';
import { type Credits, total } from '../credits';
import { type Funding, sizeOf, unwind } from '../debts';
import { BY_SYSTEM, type Draft } from '../draft';
import { burnOrder, type Draw, draw, free, type Grant, grantsOf } from '../grants';
import type { Hold } from '../open-holds';
import type { Instant } from '../time';

/** Grants count as ended up to and including `until`. */
export function routeFreed(draft: Draft, until: Instant = draft.moment): void {
  makeUpShortfalls(draft);
  rollOverLate(draft, until);
  for (const grant of endedWithCredits(draft.account, until)) expireGrant(draft, grant);
  const { terms, holds } = draft.account;
  if (terms.status === 'closed' && holds.size === 0) empty(draft);
  else repayDebt(draft);
  draft.routed = draft.account.grants;
}

/** A closed account repays its debt from every grant, scheduled and restricted ones too, and the rest expires. */
function empty(draft: Draft): void {
  const draws = draw(draft.account.grants.all(), draft.account.debt);
  if (draws.length > 0) draft.record('debt_repaid', { draws }, BY_SYSTEM);
  expireAll(draft, draft.account.grants.all());
}

/** The grants that these credits may go on to, if they reach a grant that owes. `routeFreed` needs their terms. */
export function creditorsOf({ shortfalls }: Account, arriving: readonly Draw[]): string[] {
  if (shortfalls.size === 0) return [];
  const moving = [...arriving];
  const owing = new Map<string, { readonly rest: Generator<Funding>; credits: Credits }>();
  for (const { grant_id, amount } of moving) {
    const grant = owing.get(grant_id) ?? { rest: shortfalls.ofGrant(grant_id), credits: 0 };
    owing.set(grant_id, grant);
    for (grant.credits += amount; grant.credits > 0;) {
      const next = grant.rest.next();
      if (next.done) break;
      grant.credits -= sizeOf(next.value);
      for (const back of next.value.draws) moving.push(back);
    }
  }
  return grantsOf(moving.slice(arriving.length));
}

export function creditorsOfHolds(account: Account, holds: readonly Hold[]): string[] {
  const pins = account.shortfalls.size === 0 ? [] : holds.flatMap((hold) => hold.pins);
  return creditorsOf(account, pins);
}

/** A reversed grant that owes gives up whatever reaches it, latest reversal first. That may reach another that owes. */
function makeUpShortfalls(draft: Draft): void {
  if (draft.account.shortfalls.size === 0) return;
  const freeIn = (id: string): Credits => total(draw(draft.account.grants.only([id])));
  const waiting = new BTree<number, string>();
  const reach = (id: string): void => {
    const [latest] = draft.account.shortfalls.ofGrant(id);
    if (latest && freeIn(id) > 0) waiting.set(latest.version, id);
  };
  for (const { after } of draft.account.grants.since(draft.routed)) if (after) reach(after.id);

  for (let next = waiting.nextLowerPair(undefined); next; next = waiting.nextLowerPair(undefined)) {
    const [reversal, grant_id] = next;
    waiting.delete(reversal);
    const shortfall = draft.account.shortfalls.get(reversal);
    const { cancelled, back } = unwind(shortfall, sizeOf(shortfall), Math.min(freeIn(grant_id), sizeOf(shortfall)));
    cancelDebt(draft, reversal, grant_id, cancelled);
    if (back.length > 0)
      draft.record('draws_undone', { grant_id, reversal, returns: draft.returnsOf(back) }, BY_SYSTEM);
    [grant_id, ...grantsOf(back)].forEach(reach);
  }
}

/** The last period's plan credits still roll over, as far as its end left room. */
function rollOverLate(draft: Draft, until: Instant): void {
  const { period, grants } = draft.account;
  if (period.rollover_room === 0 || until >= period.end) return;
  const late = grants
    .freeOf('plan')
    .filter(({ version }) => version >= period.rollover_since && version < period.since);
  const carried = draw(late, period.rollover_room);
  if (carried.length > 0) draft.record('period_ended', { late: true, carried }, BY_SYSTEM);
}

function endedWithCredits(account: Account, until: Instant): Grant[] {
  const allotted = (['plan', ...CYCLE_NAMES] as const).flatMap((category) => account.grants.freeOf(category));
  return [...account.grants.ending('', until), ...allotted.filter((grant) => hasEnded(account, grant, until))].sort(
    burnOrder,
  );
}

export function expireGrant(draft: Draft, grant: Grant): void {
  draft.post('expiry', 'expired', -free(grant), { grant_id: grant.id, draws: draw([grant]) }, BY_SYSTEM);
}

/** One expiry for all that is free in these grants, if anything is. */
export function expireAll(draft: Draft, grants: Iterable<Grant>): void {
  const draws = draw(grants);
  if (draws.length > 0) draft.post('expiry', 'expired', -total(draws), { draws }, BY_SYSTEM);
}

export function repayDebt(draft: Draft): void {
  const draws = draft.account.grants.draw(draft.account.debt);
  if (draws.length > 0) draft.record('debt_repaid', { draws }, BY_SYSTEM);
}

/** Repays the debt of the event with that version, out of its turn. */
export function cancelDebt(draft: Draft, version: number, grant_id: string, amount: Credits): void {
  if (amount > 0) draft.record('debt_repaid', { draws: [{ grant_id, amount }], debt_of: version }, BY_SYSTEM);
}
