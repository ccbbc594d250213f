import type { Credits, Draw, GrantTerms, LedgerEvent, Return } from '@app/domain';
import { shown } from '../fault';
import { type Book, type Grant, isAllotted, isCycle, momentOf, NEVER, type Sources } from './book';
import { breach, expectFields, matches } from './breach';
import { freeIn, hasEnded, periodOf, unrestricted, update } from './grant-lists';
import { keep, recall, recallGrant } from './records';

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

/** Up to `amount` of the free credits that have started and are not restricted, in burn order. */
export function drawsInOrder(book: Book, amount?: Credits): Draw[] {
  return drawsOn(unrestricted(book), amount);
}

/** Up to `amount`, from each of these in turn and at `most` so much. A grant that comes twice has one draw. */
export function drawsInTurn(amount: Credits, turns: readonly { grants: Iterable<Grant>; most?: Credits }[]): Draw[] {
  const taken = new Map<string, Credits>();
  let wanted = amount;
  for (const { grants, most = Infinity } of turns) {
    const enough = Math.max(wanted - most, 0);
    for (const grant of grants) {
      if (wanted <= enough) break;
      const had = taken.get(grant.id) ?? 0;
      const part = Math.min(wanted - enough, freeIn(grant) - had);
      if (part > 0) taken.set(grant.id, had + part);
      wanted -= part;
    }
  }
  return Array.from(taken, ([grant_id, part]) => ({ grant_id, amount: part }));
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
  const expected = new Set(due.map(({ grant_id }) => grant_id));
  for (const { grant_id, amount } of found ?? []) {
    const grant = liveGrant(book, grant_id);
    if (freeIn(grant) < amount) breach(`the grant ${grant_id} lacks the ${amount} credits that it takes`);
    if (expected.has(grant_id)) continue;
    if (grant.start) breach(`it takes from the grant ${grant_id}, which does not start until ${grant.start}`);
    if (grant.only_for) breach(`it takes from the grant ${grant_id}, which is only for ${shown(grant.only_for)}`);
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
    if (book.cycles && isCycle(grant.category) && !hasEnded(book, grant)) book.cycles[grant.category].spent = true;
  }
}

export function pin(book: Book, pins: readonly Draw[], sign: 1 | -1): void {
  for (const { grant_id, amount } of pins) {
    const grant = liveGrant(book, grant_id);
    update(book, grant, { held: grant.held + sign * amount });
  }
}

type Opening = Pick<GrantTerms, 'category' | 'amount'> & Partial<GrantTerms>;

/** What a plan gives has the plan's restriction, which is therefore not among its own terms. */
export function openGrant(book: Book, sources: Sources, { id, version, type }: LedgerEvent, opening: Opening): void {
  if (opening.amount === 0) return;
  const { priority = 50, expires_at = null, paid = null } = opening;
  const terms = { id, version, ...opening, priority, expires_at, created_at: momentOf(book), paid };
  const [period, isTopup] = [periodOf(book, terms.category), type === 'topup'];
  const movesBefore = isTopup && terms.category === 'plan' ? book.planMoves : undefined;
  const record = { terms, period, isTopup, expired: 0, reversed: 0, movesBefore };
  if (!keep(book, sources, 'grant', id, record)) breach('its id is that of an earlier grant');
  credit(book, terms, period, terms.amount);
}

/** An event that shows a grant must show these terms. The first release wrote no `paid`. */
export function expectGrant(found: GrantTerms, terms: GrantTerms): void {
  const grant = { name: undefined, starts_at: undefined, only_for: undefined, ...terms };
  expectFields({ grant: { paid: null, ...found } }, { grant });
}

/** Checks an event's returns against the draws that they undo, and gives the credits back. */
export function giveBack(book: Book, sources: Sources, found: readonly Return[], due: readonly Draw[]): void {
  const returns = due.map(({ grant_id, amount }) => ({ grant: { id: grant_id }, amount }));
  expectFields({ returns: found }, { returns });
  const checked = found.map(({ grant, amount }) => {
    const { terms, period } = recallGrant(book, sources, grant.id);
    // A plan grant whose period was ended early may show either end.
    const wasCut = terms.category === 'plan' && grant.expires_at === recall(book, sources, 'restart', period);
    // And one that ran dry may show a restriction that its plan has had. It comes back with the present one.
    const { only_for } = isAllotted(terms.category) ? (book.grants.get(grant.id) ?? grant) : terms;
    expectGrant(grant, { ...terms, only_for, expires_at: (wasCut ? grant : terms).expires_at });
    return { grant, period, amount };
  });
  for (const { grant, period, amount } of checked) credit(book, grant, period, amount);
}

function credit(book: Book, terms: GrantTerms, period: number, amount: Credits): void {
  const { id, version, category, priority, starts_at, expires_at } = terms;
  const grant = book.grants.get(id) ?? {
    id,
    version,
    category,
    priority,
    period,
    start: starts_at !== undefined && starts_at > momentOf(book) ? starts_at : undefined,
    only_for: isAllotted(category) ? book.onlyFor : terms.only_for,
    end: expires_at ?? NEVER,
    remaining: 0,
    held: 0,
    reversal: 0,
  };
  update(book, grant, { remaining: grant.remaining + amount });
}
