import type { Credits, Draw, EventOf, Hold } from '@app/domain';
import { shown } from '../fault';
import { type Book, type Grant, type Sources, sum } from './book';
import { breach, expectFields, isSame, matches } from './breach';
import { COUNTS, PRICED } from './costs';
import { burnOrder, hasEnded, inBurnOrder } from './grant-lists';
import { drawsInOrder, drawsInTurn, liveOf, takeLast } from './grants';
import { close, INHERITED, recordOf } from './holds';
import { allows, openTo, type Subject } from './restrictions';
import { itemsOf } from './sorted';

type Captured = EventOf<'consume'>['data'];

/** A caller's capture has all that its hold was given. This says what it is judged by. */
export function checkInherited(book: Book, sources: Sources, hold: Hold, data: Captured): Subject {
  const given = recordOf(book, sources, hold);
  const missing = hold.described && INHERITED.find((name) => given[name] !== undefined && data[name] === undefined);
  if (missing) breach(`it lacks the ${missing} of its hold`);
  // A model that is the hold's may have been inherited or named again, and only `allowed_as` tells which.
  const namesNothing =
    data.price === undefined && (data.model === undefined || (data.model === given.model && 'allowed_as' in data));
  return judged(book, data, namesNothing ? (given.price ?? given.model) : (data.price ?? data.model));
}

/** The ledger's own capture is the hold's `so_far` and what the hold was given, and nothing else. */
export function checkEstimate(book: Book, sources: Sources, hold: Hold, data: Captured): Subject {
  const [given, { so_far = {} }] = [recordOf(book, sources, hold), hold];
  const absent = { overdraw: undefined, settled: undefined, settled_amount: undefined, reason: undefined };
  expectFields(data, { hold_id: hold.id, member_id: hold.member_id ?? undefined, estimated: true, ...absent });
  if (so_far.amount !== undefined && so_far.amount !== -data.delta) {
    breach(`it charges ${-data.delta}, but its hold's so_far is ${so_far.amount}`);
  }
  const expect = (name: keyof Captured, due: unknown): void => {
    if (!isSame(data[name], due)) breach(`its ${name} is ${shown(data[name])}, but its hold has ${shown(due)}`);
  };
  for (const name of ['cost', 'price', ...PRICED, ...COUNTS] as const) expect(name, so_far[name]);
  for (const name of INHERITED) expect(name, given[name]);
  return judged(book, data, given.price ?? given.model);
}

/** An event says what it was judged by where it shows something else, and there were restricted credits to judge it. */
function judged(book: Book, data: Captured, subject: Subject): Subject {
  const isNoted = book.restricted > 0 && subject !== (data.price ?? data.model);
  expectFields(data, { allowed_as: isNoted ? subject : undefined });
  return subject;
}

/**
 * Closes the hold, and gives the draws that are due: its pins on grants that have ended, and then burn order. A grant
 * that does not allow the capture gives no more than was pinned of it.
 */
export function captured(book: Book, hold: Hold, amount: Credits, subject: Subject, found: readonly Draw[]): Draw[] {
  const pinsFirst = book.modern ? undefined : asFirstReleased(book, hold, amount);
  close(book, hold);
  if (pinsFirst && matches(found, pinsFirst)) return pinsFirst;

  const barred = hold.pins.flatMap((part): Grant[] =>
    liveOf(book, part.grant_id)
      .filter((grant) => !allows(grant, subject) && !hasEnded(book, grant))
      .map((grant) => ({ ...grant, remaining: part.amount, held: 0 })),
  );
  const grants = inBurnOrder(openTo(book, subject), barred.sort(burnOrder));
  return drawsInTurn(amount, [{ grants: itemsOf(book.lists.ended) }, { grants }]);
}

/** The first release took all of the pins before anything else. */
function asFirstReleased(book: Book, hold: Hold, amount: Credits): Draw[] {
  const pins = [...hold.pins];
  takeLast(pins, sum(pins) - amount);
  return [...pins, ...drawsInOrder(book, amount - sum(pins))];
}
