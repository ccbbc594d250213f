import type { Credits, EventOf, Hold } from '@app/domain';
import { alertOnUse } from './alerts';
import { type Book, MAX_AMOUNT, type Member, momentOf, type Sources, sum } from './book';
import { breach, expectFields } from './breach';
import { onDayOf } from './calendar';
import { captured, checkEstimate, checkInherited } from './captures';
import { checkCharge, checkedCost, exact } from './costs';
import { runUp } from './debts';
import { addDraws } from './funding';
import { drawsOn, take } from './grants';
import { openHold } from './holds';
import { checkFloor, checkLimits, isCovered } from './limits';
import { memberOf } from './members';
import { checkReplenished, wouldRunLow } from './replenishments';
import { openTo, type Subject } from './restrictions';

type Consumed = EventOf<'consume'>;

/** A consumption keeps to every limit, but for work that was already done and for what its hold had reserved. */
export function checkConsumption(book: Book, sources: Sources, event: Consumed): void {
  const { data } = event;
  const { member_id, hold_id } = data;
  const member = member_id === undefined ? undefined : memberOf(book, member_id);
  const cost = checkedCost(book, sources, data, data.version_fixed);
  if (hold_id === undefined) expectFields(data, { allowed_as: undefined });
  if ((data.settled ?? data.settled_amount) !== undefined) return checkSettled(book, member, event);

  const amount = 0 - data.delta;
  if (amount > MAX_AMOUNT) breach(`it charges more than ${MAX_AMOUNT}`);
  checkCharge(book, cost, amount);

  const hold = hold_id === undefined ? undefined : openHold(book, hold_id);
  if (hold) expectFields(data, { member_id: hold.member_id ?? undefined });
  const subject = hold ? checkInherited(book, sources, hold, data) : (data.price ?? data.model);
  const extra = amount - (hold?.amount ?? 0);
  const isBeyondHold = !hold || extra > 0;
  const hasCost = cost !== undefined && cost > 0n;
  // With restricted credits about, a fraction needs a whole credit that allows it.
  const needed = isBeyondHold && hasCost && book.restricted > 0 ? Math.max(extra, 1) : extra;
  const isShort = isBeyondHold && !isCovered(book, book.work.balance, needed, subject);
  // The first release did not replenish for a capture within its hold.
  const isExcused = !book.modern && extra <= 0 && book.work.replenished === 0;
  checkReplenished(book, needed, subject, (amount > 0 || isShort) && !isExcused && wouldRunLow(book, needed, subject));
  if (isBeyondHold && !data.overdraw) checkLimits(book, member, extra, subject, hasCost);
  checkFloor(book, extra);
  enter(book, sources, event, subject, hold);
}

/** The ledger captures a hold for its `so_far`, which was priced when it was given. No limit holds that back. */
export function checkOwnCapture(book: Book, sources: Sources, hold: Hold, event: Consumed): void {
  const { cost, delta } = event.data;
  const subject = checkEstimate(book, sources, hold, event.data);
  checkCharge(book, cost === undefined ? undefined : exact(cost), 0 - delta);
  enter(book, sources, event, subject, hold);
}

export function addUse(book: Book, member: Member | undefined, inPeriod: Credits, today: Credits): void {
  const { recorded_at } = book.work;
  onDayOf(book.today, recorded_at).used += BigInt(today);
  if (!member) return;
  onDayOf(member.today, recorded_at).used += BigInt(today);
  member.used += BigInt(inPeriod);
}

function enter(book: Book, sources: Sources, event: Consumed, subject: Subject, hold: Hold | undefined): void {
  const { id, version, recorded_at, data } = event;
  const { member_id, draws, debt_ahead } = data;
  const amount = 0 - data.delta;
  const due = hold ? captured(book, hold, amount, subject, draws) : drawsOn(openTo(book, subject), amount);
  take(book, 'draws', draws, due);
  if (book.modern) expectFields(data, { debt_ahead: sum(draws) < amount ? book.debt : undefined });
  // The first release did not note a debt's place, and a refund of such a debt does not follow its repayment.
  runUp(book, event, amount, draws, { consumption: debt_ahead === undefined ? undefined : id });

  const [at, period] = [momentOf(book), book.period.number];
  const record = { version, at, period, member_id, refundable: amount, drawn: 0, draws: [], earlierPages: 0 };
  if (!addDraws(book, sources, id, record, draws)) breach('its id is that of an earlier consumption');
  const spender = member_id === undefined ? undefined : { id: member_id, member: memberOf(book, member_id) };
  // A hold that lapsed on an earlier day counts on that one, which no limit looks at any more.
  addUse(book, spender?.member, amount, at.slice(0, 10) === recorded_at.slice(0, 10) ? amount : 0);
  alertOnUse(book, sources, draws, amount, spender);
}

/** History that was paid elsewhere moves nothing, and counts only towards its member's present period. */
function checkSettled(book: Book, member: Member | undefined, { data }: Consumed): void {
  const { settled_amount = breach('it is settled, but has no settled_amount'), occurred_at } = data;
  const absent = { hold_id: undefined, cost: undefined, price: undefined, debt_ahead: undefined };
  expectFields(data, { settled: true, delta: 0, draws: [], ...absent });
  checkReplenished(book, 0, undefined, false);
  if (occurred_at >= book.period.start && occurred_at < book.period.end) addUse(book, member, settled_amount, 0);
}
