import type { Credits, Draw, EventOf, Hold } from '@app/domain';
import { type Book, MAX_AMOUNT, MAX_BALANCE, type Member, type Sources, sum } from './book';
import { breach, expectFields, matches } from './breach';
import { onDayOf } from './calendar';
import { checkCharge } from './costs';
import { runUp } from './debts';
import { addDraws } from './funding';
import { startingWith } from './grant-lists';
import { drawsInOrder, drawsOn, take, takeLast } from './grants';
import { close, openHold } from './holds';
import { checkLimits } from './limits';
import { memberOf } from './members';
import { checkReplenished, wouldRunLow } from './replenishments';

type Consumed = EventOf<'consume'>;

/** A consumption keeps to every limit, but for work that was already done and for what its hold had reserved. */
export function checkConsumption(book: Book, sources: Sources, event: Consumed): void {
  const { id, version, recorded_at, data } = event;
  const { member_id, hold_id, draws, debt_ahead } = data;
  const member = member_id === undefined ? undefined : memberOf(book, member_id);
  if ((data.settled ?? data.settled_amount) !== undefined) return checkSettled(book, member, event);

  const amount = 0 - data.delta;
  if (amount > MAX_AMOUNT) breach(`it charges more than ${MAX_AMOUNT}`);
  checkCharge(book, sources, data, amount);

  const hold = hold_id === undefined ? undefined : openHold(book, hold_id);
  if (hold) expectFields(data, { member_id: hold.member_id ?? undefined });
  const extra = amount - (hold?.amount ?? 0);
  // The first release did not replenish for a capture within its hold.
  const isExcused = !book.modern && extra <= 0 && book.work.replenished === 0;
  checkReplenished(book, extra, amount > 0 && !isExcused && wouldRunLow(book, extra));
  if (!data.overdraw && (!hold || extra > 0)) checkLimits(book, member, extra, /[1-9]/.test(data.cost ?? ''));
  checkFloor(book, extra);

  take(book, 'draws', draws, hold ? captured(book, hold, amount, draws) : drawsInOrder(book, amount));
  if (book.modern) expectFields(data, { debt_ahead: sum(draws) < amount ? book.debt : undefined });
  // The first release did not note a debt's place, and a refund of such a debt does not follow its repayment.
  runUp(book, event, amount, draws, { consumption: debt_ahead === undefined ? undefined : id });

  const period = book.period.number;
  const record = { version, recorded_at, period, member_id, refundable: amount, drawn: 0, draws: [], earlierPages: 0 };
  if (!addDraws(book, sources, id, record, draws)) breach('its id is that of an earlier consumption');
  addUse(book, member, amount, amount);
}

/** No overdraft holds back an overdraw or a reversal, but what is available must stay a number that JSON can hold. */
export function checkFloor({ balance, held }: Book, amount: Credits): void {
  if (amount - MAX_BALANCE > balance - held) breach(`it takes the available credits below ${-MAX_BALANCE}`);
}

export function addUse(book: Book, member: Member | undefined, inPeriod: Credits, today: Credits): void {
  const { recorded_at } = book.work;
  onDayOf(book.today, recorded_at).used += BigInt(today);
  if (!member) return;
  onDayOf(member.today, recorded_at).used += BigInt(today);
  member.used += BigInt(inPeriod);
}

/** History that was paid elsewhere moves nothing, and counts only towards its member's present period. */
function checkSettled(book: Book, member: Member | undefined, { data }: Consumed): void {
  const { settled_amount = breach('it is settled, but has no settled_amount'), occurred_at } = data;
  const absent = { hold_id: undefined, cost: undefined, price: undefined, debt_ahead: undefined };
  expectFields(data, { settled: true, delta: 0, draws: [], ...absent });
  checkReplenished(book, 0, false);
  if (occurred_at >= book.period.start && occurred_at < book.period.end) addUse(book, member, settled_amount, 0);
}

/** Closes the hold, and gives the draws that are due: its pins on grants that have ended, and then burn order. */
function captured(book: Book, hold: Hold, amount: Credits, found: readonly Draw[]): readonly Draw[] {
  const pinsFirst = book.modern ? undefined : asFirstReleased(book, hold, amount);
  close(book, hold);
  if (pinsFirst && matches(found, pinsFirst)) return pinsFirst;
  return drawsOn(startingWith(book, book.lists.ended.flat()), amount);
}

/** The first release took all of the pins before anything else. */
function asFirstReleased(book: Book, hold: Hold, amount: Credits): Draw[] {
  const pins = [...hold.pins];
  takeLast(pins, sum(pins) - amount);
  return [...pins, ...drawsInOrder(book, amount - sum(pins))];
}
