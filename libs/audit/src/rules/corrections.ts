import type { Draw, EventOf } from '@app/domain';
import { shown } from '../fault';
import { type Book, MAX_AMOUNT, type Sources, sum } from './book';
import { breach, expectFields } from './breach';
import { addUse } from './consumptions';
import { debtOf, runUp } from './debts';
import { undoDraws } from './funding';
import { inBurnOrder, unrestricted } from './grant-lists';
import { drawsInOrder, drawsOn, giveBack, liveOf, openGrant, take } from './grants';
import { checkFunds } from './limits';
import { memberOf } from './members';
import { keep, recall, recallGrant } from './records';
import { checkReversal } from './reversals';
import { noteMove } from './rollovers';
import { itemsOf } from './sorted';

/** A refund stays within its consumption. It cancels what is still owed of that, and returns the rest, last drawn first. */
export function checkRefund(book: Book, sources: Sources, event: EventOf<'refund'>): void {
  const { data } = event;
  const { entry_id, delta, returns } = data;
  if (entry_id === undefined) {
    expectFields(data, { returns: [], consumed_at: undefined, consumed_version: undefined, member_id: undefined });
    checkAmount(delta);
    return openGrant(book, sources, event, { category: 'refund', amount: delta });
  }

  const consumption = recall(book, sources, 'consumption', entry_id);
  if (!consumption) breach(`it refunds ${shown(entry_id)}, which is no consumption that charged this account`);
  const { version, at, period, member_id, refundable, drawn } = consumption;
  if (delta > refundable) breach(`it refunds ${delta} of a consumption that has ${refundable} left to refund`);
  expectFields(data, { consumed_at: at, consumed_version: book.modern ? version : undefined, member_id });

  const uncovered = Math.min(delta, refundable - drawn);
  consumption.refundable -= delta;
  giveBack(book, sources, returns, undoDraws(book, sources, entry_id, consumption, delta - uncovered));
  openGrant(book, sources, event, { category: 'refund', amount: uncovered });
  // Of a debt that the first release recorded, that grant stays, to repay whichever debt is oldest.
  const debt = debtOf(book, version);
  if (uncovered > 0 && debt?.consumption === entry_id) {
    book.work.cancelling = { draw: { grant_id: event.id, amount: uncovered }, debt };
  }

  const member = member_id === undefined ? undefined : memberOf(book, member_id);
  const isToday = at.slice(0, 10) === event.recorded_at.slice(0, 10);
  addUse(book, member, period === book.period.number ? -delta : 0, isToday ? -delta : 0);
}

/** An adjustment up opens a grant. One down keeps to the funds, and draws in burn order. */
export function checkAdjustment(book: Book, sources: Sources, event: EventOf<'adjustment'>): void {
  const { data } = event;
  const { entry_id, delta, draws } = data;
  if (data.reason === undefined) breach('it gives no reason');
  if (entry_id !== undefined) return checkReversal(book, sources, entry_id, event);

  expectFields(data, { paid_back: undefined, rolled_over: undefined });
  checkAmount(Math.abs(delta));
  checkFunds(book, -delta);
  take(book, 'draws', draws, drawsInOrder(book, -delta));
  if (delta > 0) openGrant(book, sources, event, { category: 'adjustment', amount: delta });
  else runUp(book, event, -delta, draws);
}

/** An expiry that someone asked for takes free credits, of the grant that it names or else of those that have started. */
export function checkExpiry(book: Book, sources: Sources, event: EventOf<'expiry'>): void {
  const { grant_id, delta } = event.data;
  if (grant_id === undefined) checkAmount(-delta);
  const started = inBurnOrder(unrestricted(book), itemsOf(book.lists.restricted));
  expire(book, sources, event, grant_id, drawsOn(grant_id === undefined ? started : liveOf(book, grant_id), -delta));
}

export function expire(
  book: Book,
  sources: Sources,
  { data }: EventOf<'expiry'>,
  grant_id: string | undefined,
  due: readonly Draw[],
): void {
  // What a period's end left unused was noted with its rollover.
  const planned =
    due === book.work.unused ? [] : due.filter((draw) => book.grants.get(draw.grant_id)?.category === 'plan');
  noteMove(book, sources, planned);
  take(book, 'draws', data.draws, due);
  expectFields(data, { delta: -sum(due), grant_id });
  for (const draw of due) {
    const record = recallGrant(book, sources, draw.grant_id);
    keep(book, sources, 'grant', draw.grant_id, { ...record, expired: record.expired + draw.amount });
  }
}

export function checkAmount(amount: number): void {
  if (amount > MAX_AMOUNT) breach(`it moves more than ${MAX_AMOUNT} credits`);
}
