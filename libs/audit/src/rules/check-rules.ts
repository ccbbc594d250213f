import type { LedgerEvent } from '@app/domain';
import { later, MINUTE } from '../time';
import { checkCaller } from './actors';
import { type Book, isCycle, MAX_BALANCE, momentOf, type Sources, workOn } from './book';
import { breach, expectFields } from './breach';
import { advanceTo } from './calendar';
import { firstDue } from './due';
import { typeOf } from './event-types';
import { roomAbove } from './limits';
import { followUp, lastStep, type Owed, owed } from './owed';
import { checkAllotment, checkNoAllotment, checkReading } from './plans';
import { claim } from './records';
import { checkReplenishment } from './replenishments';

/**
 * Enters an account's next event in its book, or throws a `Breach`. The event must be the first of these that there
 * is: what the work in hand still calls for, what time has brought about, or a command that the rules allow.
 */
export function checkRules(book: Book, sources: Sources, event: LedgerEvent): void {
  const { data, recorded_at } = event;
  const type = typeOf(event);
  expectFields(data, { schema: type.schema(data) });
  book.modern ||= data.schema > 1 || (type.isModern?.(data) ?? false);
  book.schema = Math.max(book.schema, data.schema);
  if ('delta' in data && data.delta > roomAbove(book, book.balance)) breach(`it takes the credits past ${MAX_BALANCE}`);

  const next = stillOwed(book, sources, event) ?? fallenDue(book, event);
  if (next) {
    if (event.type !== next.type) breach(`${next.what}, as of ${momentOf(book)}, should have been written before it`);
    checkOwn(book, event);
    next.check(event, sources);
  } else {
    if (book.work.replenished === 0) book.work = workOn(event, book);
    else if (recorded_at !== book.work.recorded_at || !maySpend(event)) breach(NO_SPEND);
    advanceTo(book, recorded_at);
    checkCommand(book, sources, event);
  }
  if ('balance_after' in data) book.balance = data.balance_after;
}

/** Whether the ledger may have more to write for the work in hand. */
export function isMidway(book: Book): boolean {
  const { replenished, allotment } = book.work;
  return replenished > 0 || (allotment ?? followUp(book) ?? lastStep(book)) !== undefined;
}

/** For an account that has no more events. */
export function checkAtRest(book: Book, sources: Sources): void {
  const next = stillOwed(book, sources);
  if (next) breach(`${next.what} should have been written after it`);
  if (book.work.replenished > 0) breach(NO_SPEND);
}

const NO_SPEND = 'a replenishment is not followed by the spend that called for it';

function stillOwed(book: Book, sources: Sources, next?: LedgerEvent): Owed | undefined {
  return followUp(book) ?? allotted(book, sources, next) ?? lastStep(book);
}

/** The books alone do not say whether a plan has anything to give, so this goes by the `next` event, and checks that. */
function allotted(book: Book, sources: Sources, next?: LedgerEvent): Owed | undefined {
  const { work, terms } = book;
  const { allotment } = work;
  if (!allotment) return undefined;
  work.allotment = undefined;
  if (next?.type === 'plan_read' && !allotment.isRead) {
    return owed('plan_read', 'the reading of the plan', (event) => checkReading(book, sources, allotment, event));
  }
  if (next?.type === 'topup' && next.data.category === 'plan' && terms.plan !== null) {
    return owed('topup', 'the plan top-up', (event) => checkAllotment(book, sources, allotment, event));
  }
  const restarts = next?.type === 'period_restarted' && next.recorded_at === work.recorded_at;
  if (!(allotment.mayRestart && restarts && next.data.actor === work.actor)) checkNoAllotment(book, sources, allotment);
  return undefined;
}

function fallenDue(book: Book, event: LedgerEvent): Owed | undefined {
  const due = book.work.replenished === 0 ? firstDue(book, event.recorded_at) : undefined;
  if (!due) return undefined;
  book.work = workOn(event, book, due.at);
  // What falls due at the very end of a period or a day still belongs to it.
  advanceTo(book, later(due.at, -1));
  return due.owed;
}

/** What the ledger writes itself is dated as the work that it belongs to. */
function checkOwn(book: Book, event: LedgerEvent): void {
  const { recorded_at, due_at } = book.work;
  const occurred_at = 'postings' in event.data ? momentOf(book) : undefined;
  expectFields(event, { recorded_at });
  expectFields(event.data, { actor: 'system', due_at, occurred_at, idempotency_key: undefined });
  if (event.type !== 'topup') return;
  expectFields(event.data, {
    stripe_invoice_id: undefined,
    payment_id: undefined,
    name: undefined,
    starts_at: undefined,
  });
}

function maySpend(event: LedgerEvent): boolean {
  return ['consume', 'hold_placed', 'hold_changed'].includes(event.type) || isReplenishment(event);
}

function isReplenishment(event: LedgerEvent): boolean {
  return event.type === 'topup' && event.data.category === 'replenish';
}

function checkCommand(book: Book, sources: Sources, event: LedgerEvent): void {
  const { data, recorded_at } = event;
  if (event.type === 'topup' && isCycle(event.data.category))
    breach(`it is a ${event.data.category} top-up, but none was due`);
  if (data.due_at !== undefined) breach(`nothing fell due at its due_at, ${data.due_at}`);
  if (event.type === 'topup' && isReplenishment(event)) {
    checkReplenishment(book, sources, event);
    return checkOwn(book, event);
  }
  if ('occurred_at' in data && data.occurred_at > recorded_at && data.occurred_at > later(recorded_at, 5 * MINUTE)) {
    breach('its occurred_at is more than 5 minutes ahead');
  }
  const { command } = typeOf(event);
  if (!command) breach(`only the ledger writes ${event.type}, and nothing in the books called for it`);
  checkCaller(book, sources, event, command.scopes(data, book));
  claim(book, sources, 'idempotency_key', data.idempotency_space ?? '', data.idempotency_key);
  command.check(book, sources, event);
}
