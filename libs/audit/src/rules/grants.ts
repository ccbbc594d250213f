import type { Credits, Draw, GrantTerms, LedgerEvent, Return } from '@app/domain';
import { shown } from '../fault';
import { type Book, type Grant, momentOf, NEVER, type Sources } from './book';
import { breach, expectFields, matches } from './breach';
import { freeIn, update } from './grant-lists';
import { keep, recall, recallGrant } from './records';
import { itemsOf } from './sorted';

/** Up to `amount` of the free credits of these grants, in their order. */
export function drawsOn(grants: Iterable<Grant>, amount: Credits = Infinity): Draw[] {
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

/** Up to `amount` of all the free credits, in burn order. */
export function drawsInOrder(book: Book, amount?: Credits): Draw[] {
  return drawsOn(itemsOf(book.lists.free), amount);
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

/** The grant, or none if it has no credits left. */
export function liveOf(book: Book, id: string): Grant[] {
  const grant = book.grants.get(id);
  return grant ? [grant] : [];
}

function liveGrant(book: Book, id: string): Grant {
  const grant = book.grants.get(id);
  return grant ?? breach(`it draws on the grant ${shown(id)}, which the account does not have, or which is empty`);
}

/** Checks an event's draws, and takes them from their grants. */
export function take(book: Book, field: string, found: readonly Draw[] | undefined, due: readonly Draw[]): void {
  expectDraws(book, field, found, due);
  for (const { grant_id, amount } of due) {
    const grant = liveGrant(book, grant_id);
    update(book, grant, { remaining: grant.remaining - amount });
  }
}

export function pin(book: Book, pins: readonly Draw[], sign: 1 | -1): void {
  for (const { grant_id, amount } of pins) {
    const grant = liveGrant(book, grant_id);
    update(book, grant, { held: grant.held + sign * amount });
  }
}

type Opening = Pick<GrantTerms, 'category' | 'amount'> & Partial<Pick<GrantTerms, 'priority' | 'expires_at' | 'paid'>>;

export function openGrant(book: Book, sources: Sources, { id, version, type }: LedgerEvent, opening: Opening): void {
  const { category, amount, priority = 50, expires_at = null, paid = null } = opening;
  if (amount === 0) return;
  const terms = { id, version, category, amount, priority, expires_at, created_at: momentOf(book), paid };
  const record = { terms, period: book.period.number, isTopup: type === 'topup', expired: 0, reversed: 0 };
  if (!keep(book, sources, 'grant', id, record)) breach('its id is that of an earlier grant');
  credit(book, terms, record.period, amount);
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
    credit(book, grant, period, amount);
  }
}

function credit(book: Book, terms: GrantTerms, period: number, amount: Credits): void {
  const { id, version, category, priority, expires_at } = terms;
  const empty = {
    id,
    version,
    category,
    priority,
    period,
    end: expires_at ?? NEVER,
    remaining: 0,
    held: 0,
    reversal: 0,
  };
  const grant = book.grants.get(id) ?? empty;
  update(book, grant, { remaining: grant.remaining + amount });
}
