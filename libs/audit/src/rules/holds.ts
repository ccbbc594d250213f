import type { Credits, Draw, EventOf, Hold, SoFar } from '@app/domain';
import { shown } from '../fault';
import { DAY, later } from '../time';
import { type Book, MAX_BALANCE, type Sources } from './book';
import { breach, expectFields, isSame, only } from './breach';
import { checkCounts, checkedCost, checkReserve, COUNTS, ONE_CREDIT } from './costs';
import { timeOrder } from './grant-lists';
import { drawsOn, expectDraws, pin } from './grants';
import { checkLimits, isCovered } from './limits';
import { memberOf } from './members';
import { claim, type HoldRecord, keep, recall } from './records';
import { checkReplenished } from './replenishments';
import { openTo, type Subject } from './restrictions';
import { add, type Order, remove } from './sorted';

const LONGEST = 30 * DAY;

/** What a capture has from its hold, unless it gives its own. */
// prettier-ignore
export const INHERITED = [
  'asset_id', 'agent_id', 'agent_name', 'agent_type', 'source', 'provider', 'model', 'conversation_id', 'description',
  'labels', 'metadata',
] as const;

const lapseOrder: Order<Hold> = (a, b) => timeOrder(a.expires_at, b.expires_at) || a.version - b.version;

/** A hold keeps to every limit, and pins in burn order the credits that allow it. */
export function checkHold(book: Book, sources: Sources, event: EventOf<'hold_placed'>): void {
  const { id, version, recorded_at, data } = event;
  const { amount, member_id, expires_at, pins, so_far, price } = data;
  const described = INHERITED.some((name) => data[name] !== undefined) || undefined;
  const placed = { id, version, member_id, placed_by: data.actor, created_at: recorded_at, described };
  const hold = { ...placed, amount, pins, expires_at, so_far };
  checkEnd(book, hold);
  checkReserve(book, sources, data);
  if (so_far) checkSoFar(book, sources, so_far, amount, price);
  expectDraws(book, 'pins', pins, reserved(book, hold, amount, price ?? data.model));
  claim(book, sources, 'id', 'hold', id);
  if (described || price !== undefined) keep(book, sources, 'hold', id, { ...only(data, INHERITED), price });
  open(book, hold);
}

/** Its amount may rise, which is checked as a new hold is. Its end may move, and its `so_far` be given anew or dropped. */
export function checkHoldChange(book: Book, sources: Sources, { data }: EventOf<'hold_changed'>): void {
  const before = openHold(book, data.hold.id);
  const { amount, expires_at, so_far } = data.hold;
  const { price, model } = recordOf(book, sources, before);
  if (amount < before.amount) breach(`it lowers a hold of ${before.amount}`);
  if (so_far && !isSame(so_far, before.so_far)) checkSoFar(book, sources, so_far, amount, price);

  const pins = new Map(before.pins.map((part) => [part.grant_id, part.amount]));
  if (amount === before.amount) checkReplenished(book, 0, undefined, false);
  else {
    for (const more of reserved(book, before, amount - before.amount, price ?? model)) {
      pins.set(more.grant_id, (pins.get(more.grant_id) ?? 0) + more.amount);
    }
  }
  const pinned = Array.from(pins, ([grant_id, credits]) => ({ grant_id, amount: credits }));
  const hold = { ...before, amount, expires_at, so_far, pins: pinned };
  checkEnd(book, hold);
  expectFields(data.hold, hold);
  close(book, before);
  open(book, hold);
}

export function checkRelease(book: Book, _: Sources, event: EventOf<'hold_released'>): void {
  checkClosing(book, openHold(book, event.data.hold.id), event);
}

/** A release, or a lapse, repeats the hold as it stood. */
export function checkClosing(book: Book, hold: Hold, { data }: EventOf<'hold_released' | 'hold_expired'>): void {
  expectFields(data, { hold });
  close(book, hold);
}

export function openHold(book: Book, id: string): Hold {
  return book.holds.get(id) ?? breach(`it names the hold ${shown(id)}, which was not open`);
}

export function recordOf(book: Book, sources: Sources, { id }: Hold): HoldRecord {
  return recall(book, sources, 'hold', id) ?? {};
}

export function close(book: Book, hold: Hold): void {
  book.holds.delete(hold.id);
  remove(book.lapsing, hold, lapseOrder);
  count(book, hold, -1);
}

function open(book: Book, hold: Hold): void {
  book.holds.set(hold.id, hold);
  add(book.lapsing, hold, lapseOrder);
  count(book, hold, 1);
}

function count(book: Book, { pins, amount, member_id }: Hold, sign: 1 | -1): void {
  pin(book, pins, sign);
  book.held += sign * amount;
  if (member_id !== null) memberOf(book, member_id).held += sign * amount;
}

function checkEnd({ work }: Book, { expires_at, created_at }: Hold): void {
  if (expires_at > work.recorded_at && expires_at <= later(created_at, LONGEST)) return;
  breach("its expires_at is not after it, and within the 30 days after the hold's creation");
}

/** The pins that are due for holding `amount` more. */
function reserved(book: Book, { member_id }: Hold, amount: Credits, subject: Subject): Draw[] {
  checkReplenished(book, amount, subject, !isCovered(book, book.work.balance, amount, subject));
  checkLimits(book, member_id === null ? undefined : memberOf(book, member_id), amount, subject);
  if (amount > MAX_BALANCE - book.held) breach(`it takes the held credits past ${MAX_BALANCE}`);
  return drawsOn(openTo(book, subject), amount);
}

/** It is priced when it is given, at the hold's price, and is never more than the hold. Counts that cost more are cut. */
function checkSoFar(book: Book, sources: Sources, so_far: SoFar, most: Credits, price: string | undefined): void {
  const cost = checkedCost(book, sources, so_far);
  const { amount } = so_far;
  if ((amount === undefined) === (cost === undefined)) breach('its so_far must have either an amount or a cost');
  if ((cost ?? BigInt(amount ?? 0) * ONE_CREDIT) > BigInt(most) * ONE_CREDIT)
    breach('its so_far is more than its amount');
  if (so_far.price !== undefined) return expectFields({ so_far }, { so_far: { price, version_fixed: true } });
  if (COUNTS.every((name) => so_far[name] === undefined)) return;
  if (price === undefined || amount !== most) breach('its so_far has counts that were neither priced nor cut');
  checkCounts(so_far);
}
