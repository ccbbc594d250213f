import type { Credits, Draw, EventOf } from '@app/domain';
import { shown } from '../fault';
import { type Book, isCycle, type Sources, sum } from './book';
import { breach, expectFields, matches } from './breach';
import { roundedUp } from './costs';
import { debtOf, runUp } from './debts';
import { unrestricted } from './grant-lists';
import { drawsInTurn, liveOf, take } from './grants';
import { checkFloor } from './limits';
import { type GrantRecord, keep, recall } from './records';
import { noteReversal, trailOf } from './rollovers';
import { itemsOf } from './sorted';

type Reversal = EventOf<'adjustment'>;

/** A reversal stays within its top-up, and takes from that grant first. What the grant lacks, it owes. */
export function checkReversal(book: Book, sources: Sources, grant_id: string, event: Reversal): void {
  const { data, version } = event;
  const amount = -data.delta;
  const record = recall(book, sources, 'grant', grant_id);
  if (!record?.isTopup) breach(`it reverses ${shown(grant_id)}, which is no top-up of this account`);
  const { terms, reversed } = record;
  if (isCycle(terms.category)) breach(`it reverses a ${terms.category} top-up`);

  const trail = terms.category === 'plan' ? trailOf(book, sources, record) : undefined;
  // The second release did not follow rollovers, and wrote nothing after an event of schema 3.
  const followed = book.schema >= 3 ? trail : undefined;
  const left = Math.max(terms.amount - (followed ?? record).expired - reversed, 0);
  if (amount < 0 || amount > left) breach(`it reverses ${amount} of a top-up that has ${left} left to reverse`);
  checkFloor(book, amount);

  const plain = takenBack(book, grant_id, amount, 0);
  const due = followed ? takenBack(book, grant_id, amount, followed.rolled) : plain;
  const isPlain = amount <= terms.amount - record.expired - reversed && matches(due, plain);
  expectFields(data, { paid_back: paidBack(record, amount) });
  take(book, 'draws', data.draws, due);
  expectFields(data, { rolled_over: isPlain ? undefined : true });

  const draws = due.filter((draw) => draw.grant_id !== grant_id);
  const shortfall = { version, draws, drawn: sum(draws) };
  runUp(book, event, amount, due, { shortfall });
  if (draws.length > 0 || debtOf(book, version)) {
    const shortfalls = book.shortfalls.get(grant_id) ?? [];
    shortfalls.push(shortfall);
    book.shortfalls.set(grant_id, shortfalls);
  }
  if (trail) noteReversal(book, sources, grant_id, draws);
  if (trail && trail.rolled > 0) trail.rolled -= amount;
  keep(book, sources, 'grant', grant_id, { ...record, reversed: reversed + amount, trail });
}

/** From its own grant, then as many as had `rolled` over from the plan grants, and then in burn order. */
function takenBack(book: Book, grant_id: string, amount: Credits, rolled: Credits): Draw[] {
  return drawsInTurn(amount, [
    { grants: liveOf(book, grant_id) },
    { grants: itemsOf(book.lists.plan), most: rolled },
    { grants: unrestricted(book) },
  ]);
}

/** The running total is rounded up, so the parts come to what was paid. */
function paidBack({ terms: { paid, amount: whole }, reversed }: GrantRecord, amount: Credits): object | undefined {
  if (!paid) return undefined;
  const moneyFor = (credits: number): number => Number(roundedUp(BigInt(paid.amount) * BigInt(credits), BigInt(whole)));
  return { ...paid, amount: moneyFor(reversed + amount) - moneyFor(reversed) };
}
