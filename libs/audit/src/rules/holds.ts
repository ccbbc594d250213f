import type { EventOf, Hold } from '@app/domain';
import { shown } from '../fault';
import { DAY, later } from '../time';
import { type Book, MAX_BALANCE, type Sources } from './book';
import { breach, expectFields } from './breach';
import { checkReserve } from './costs';
import { timeOrder } from './grant-lists';
import { drawsInOrder, expectDraws, pin } from './grants';
import { checkLimits, isCovered } from './limits';
import { memberOf } from './members';
import { claim } from './records';
import { checkReplenished } from './replenishments';
import { add, type Order, remove } from './sorted';

const LONGEST = 30 * DAY;

const lapseOrder: Order<Hold> = (a, b) => timeOrder(a.expires_at, b.expires_at) || a.version - b.version;

/** A hold keeps to every limit, and pins credits in burn order. */
export function checkHold(book: Book, sources: Sources, event: EventOf<'hold_placed'>): void {
  const { id, version, recorded_at, data } = event;
  const { amount, member_id, expires_at, pins } = data;
  if (expires_at <= recorded_at || expires_at > later(recorded_at, LONGEST)) {
    breach('its expires_at is not within the 30 days after it');
  }
  checkReserve(book, sources, data);
  checkReplenished(book, amount, !isCovered(book, book.work.balance, amount));
  const member = member_id === null ? undefined : memberOf(book, member_id);
  checkLimits(book, member, amount);
  if (amount > MAX_BALANCE - book.held) breach(`it takes the held credits past ${MAX_BALANCE}`);
  expectDraws(book, 'pins', pins, drawsInOrder(book, amount));
  claim(book, sources, 'id', 'hold', id);

  const hold = { id, version, member_id, amount, pins, placed_by: data.actor, expires_at, created_at: recorded_at };
  book.holds.set(id, hold);
  add(book.lapsing, hold, lapseOrder);
  pin(book, pins, 1);
  book.held += amount;
  if (member) member.held += amount;
}

export function checkRelease(book: Book, _: Sources, event: EventOf<'hold_released'>): void {
  checkClosing(book, openHold(book, event.data.hold.id), event);
}

/** A release, or a lapse, repeats the hold as it was placed. */
export function checkClosing(book: Book, hold: Hold, { data }: EventOf<'hold_released' | 'hold_expired'>): void {
  expectFields(data, { hold });
  close(book, hold);
}

export function openHold(book: Book, id: string): Hold {
  return book.holds.get(id) ?? breach(`it closes the hold ${shown(id)}, which was not open`);
}

export function close(book: Book, hold: Hold): void {
  book.holds.delete(hold.id);
  remove(book.lapsing, hold, lapseOrder);
  pin(book, hold.pins, -1);
  book.held -= hold.amount;
  if (hold.member_id !== null) memberOf(book, hold.member_id).held -= hold.amount;
}
