import type { Credits, Draw, GrantTerms, Instant, LedgerEvent, Return } from '@app/domain';
import { shown } from '../fault';
import { type Book, type Grant, momentOf, NEVER, type Sources } from './book';
import { breach, expectFields, matches } from './breach';
import { keep, recall, recallGrant } from './records';

const NONE: readonly Grant[] = [];

export function freeIn(grant: Grant): Credits {
  return grant.remaining - grant.held;
}

export function isPlan({ category }: Grant): boolean {
  return category === 'plan';
}

/** A plan grant ends with its period. While one thing falls due, a grant that ends at that instant awaits its turn. */
export function hasEnded(book: Book, grant: Grant): boolean {
  if (isPlan(grant)) return grant.period < book.period.number;
  const { due_at, recorded_at } = book.work;
  return due_at === undefined ? grant.end <= recorded_at : grant.end < due_at;
}

/** The grants with free credits whose end is at or before an instant, in burn order. */
export function endingBy(book: Book, instant: Instant): readonly Grant[] {
  if (instant < book.soonestEnd) return NONE;
  book.soonestEnd = NEVER;
  for (const grant of book.grants) if (freeIn(grant) > 0) noteEnd(book, grant);
  return book.grants.filter((grant) => freeIn(grant) > 0 && endOf(book, grant) <= instant);
}

/** Up to `amount` of the free credits of these grants, in their order. */
export function drawsOn(grants: readonly Grant[], amount: Credits = Infinity): Draw[] {
  const draws: Draw[] = [];
  let wanted = amount;
  for (const grant of grants) {
    if (wanted <= 0) break;
    const part = Math.min(wanted, freeIn(grant));
    if (part > 0) draws.push({ grant_id: grant.id, amount: part });
    wanted -= part;
  }
  return draws;
}

/** Takes `amount` off the end of some draws, and gives those parts, last first. It stops short if they run out. */
export function takeLast(draws: Draw[], amount: Credits): Draw[] {
  const parts: Draw[] = [];
  for (let wanted = amount, last; wanted > 0 && (last = draws.pop()); wanted -= last.amount) {
    parts.push({ ...last, amount: Math.min(wanted, last.amount) });
    if (last.amount > wanted) draws.push({ ...last, amount: last.amount - wanted });
  }
  return parts;
}

/** The event's draws must be just those that are due. If they are not, this finds the plainest way to say so. */
export function expectDraws(book: Book, field: string, found: readonly Draw[] | undefined, due: readonly Draw[]): void {
  if (matches(found, due)) return;
  for (const { grant_id, amount } of found ?? []) {
    const grant = liveGrant(book, grant_id);
    if (freeIn(grant) < amount) breach(`the grant ${grant_id} lacks the ${amount} credits that it takes`);
  }
  expectFields({ [field]: found }, { [field]: due });
}

export function liveGrant(book: Book, id: string): Grant {
  const grant = book.grants.find((live) => live.id === id);
  return grant ?? breach(`it draws on the grant ${shown(id)}, which the account does not have, or which is empty`);
}

/** Checks an event's draws, and takes them from their grants. */
export function take(book: Book, field: string, found: readonly Draw[] | undefined, due: readonly Draw[]): void {
  expectDraws(book, field, found, due);
  for (const { grant_id, amount } of due) {
    const grant = liveGrant(book, grant_id);
    grant.remaining -= amount;
    if (grant.remaining === 0) book.grants.splice(book.grants.indexOf(grant), 1);
  }
}

export function pin(book: Book, pins: readonly Draw[], sign: 1 | -1): void {
  for (const { grant_id, amount } of pins) {
    const grant = liveGrant(book, grant_id);
    grant.held += sign * amount;
    if (sign < 0) book.shortfallsAtRest = false;
    noteEnd(book, grant);
  }
}

type Opening = Pick<GrantTerms, 'category' | 'amount'> & Partial<Pick<GrantTerms, 'priority' | 'expires_at' | 'paid'>>;

export function openGrant(book: Book, sources: Sources, { id, version, type }: LedgerEvent, opening: Opening): void {
  const { category, amount, priority = 50, expires_at = null, paid = null } = opening;
  if (amount === 0) return;
  const terms = { id, version, category, amount, priority, expires_at, created_at: momentOf(book), paid };
  const record = { terms, period: book.period.number, isTopup: type === 'topup', expired: 0, reversed: 0 };
  if (!keep(book, sources, 'grant', id, record)) breach('its id is that of an earlier grant');
  insert(book, terms, record.period, amount);
}

/** Checks an event's returns against the draws that they undo, and gives the credits back. */
export function giveBack(book: Book, sources: Sources, found: readonly Return[], due: readonly Draw[]): void {
  const returns = due.map(({ grant_id, amount }) => ({ grant: { id: grant_id }, amount }));
  expectFields({ returns: found }, { returns });
  for (const { grant, amount } of found) {
    const { terms, period } = recallGrant(book, sources, grant.id);
    // A plan grant whose period was ended early may show either end.
    const wasCut = terms.category === 'plan' && grant.expires_at === recall(book, sources, 'restart', period);
    expectFields(
      { grant: { paid: null, ...grant } },
      { grant: wasCut ? { ...terms, expires_at: grant.expires_at } : terms },
    );

    const live = book.grants.find(({ id }) => id === grant.id);
    if (live) live.remaining += amount;
    book.shortfallsAtRest = false;
    noteEnd(book, live ?? insert(book, grant, period, amount));
  }
}

export function moveEnd(book: Book, grants: readonly Grant[], end: Instant): void {
  for (const grant of grants) grant.end = end;
  book.grants.sort(burnOrder);
  book.soonestEnd = '';
}

function insert(book: Book, terms: GrantTerms, period: number, remaining: Credits): Grant {
  const { id, version, category, priority, expires_at } = terms;
  const grant: Grant = { id, version, category, priority, period, end: expires_at ?? NEVER, remaining, held: 0 };
  book.grants.splice(book.grants.findLastIndex((other) => burnOrder(other, grant) < 0) + 1, 0, grant);
  noteEnd(book, grant);
  return grant;
}

/** Lowest priority, then soonest end, then what was given away before what was bought, then oldest. */
function burnOrder(a: Grant, b: Grant): number {
  const rank = ({ category }: Grant): number => (category === 'plan' || category === 'promotional' ? 0 : 1);
  const byEnd = a.end === b.end ? 0 : a.end < b.end ? -1 : 1;
  return a.priority - b.priority || byEnd || rank(a) - rank(b) || a.version - b.version;
}

function endOf(book: Book, grant: Grant): Instant {
  return isPlan(grant) && hasEnded(book, grant) ? '' : grant.end;
}

function noteEnd(book: Book, grant: Grant): void {
  const end = endOf(book, grant);
  if (end < book.soonestEnd) book.soonestEnd = end;
}
