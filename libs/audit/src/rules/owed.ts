import type { Draw, EventOf, Hold, LedgerEvent } from '@app/domain';
import { type Book, type Debt, type Grant, type Shortfall, type Sources, sum } from './book';
import { expectFields } from './breach';
import { periodAround } from './calendar';
import { checkOwnCapture } from './consumptions';
import { expire } from './corrections';
import { checkCycleTopup } from './cycles';
import { debtOf, lower, repay } from './debts';
import { everyGrant, freeIn, unrestricted, update } from './grant-lists';
import { drawsOn, giveBack, openGrant, take, takeLast } from './grants';
import { checkClosing } from './holds';
import { roomAbove } from './limits';
import { checkRollover } from './plans';
import { noteMove } from './rollovers';
import { firstOf, itemsOf } from './sorted';

/** An event that the ledger must write of its own accord. */
export interface Owed {
  readonly type: LedgerEvent['type'];
  /** Names it in a fault. */
  readonly what: string;
  check(event: LedgerEvent, sources: Sources): void;
}

export function owed<Type extends LedgerEvent['type']>(
  type: Type,
  what: string,
  check: (event: EventOf<Type>, sources: Sources) => void,
): Owed {
  return { type, what, check };
}

/** The next step towards an account at rest, in the order in which they are taken. A plan's credits come after these. */
export function followUp(book: Book): Owed | undefined {
  const { work, terms, holds } = book;
  if (work.endsPeriod) return periodEnd(book);
  const isEmptied = terms.status === 'closed' && holds.size === 0;
  return (
    unusedCredits(book) ??
    alert(book) ??
    refundedDebt(book) ??
    // What a capture frees goes its way at once, but what the releases free only after the last of them.
    (work.closing?.releasing ? endOnClosing(book) : undefined) ??
    shortfallMadeUp(book) ??
    endedCredits(book) ??
    repayment(book, isEmptied) ??
    (isEmptied ? expiryOfAll(book, drawsOn(everyGrant(book))) : endOnClosing(book))
  );
}

/** The steps that come after a plan's credits. */
export function lastStep(book: Book): Owed | undefined {
  return cycleTopup(book) ?? signal(book);
}

/** A hold with a `so_far` is captured for that, and any other is closed by an event of this type. */
export function endOfHold(book: Book, hold: Hold, type: 'hold_expired' | 'hold_released'): Owed {
  const what = `the ${hold.so_far ? 'capture' : type === 'hold_expired' ? 'lapse' : 'release'} of the hold ${hold.id}`;
  if (hold.so_far) return owed('consume', what, (event, sources) => checkOwnCapture(book, sources, hold, event));
  return owed(type, what, (event) => checkClosing(book, hold, event));
}

export function alert({ work: { alerts } }: Book): Owed | undefined {
  const next = alerts.at(-1);
  if (!next) return undefined;
  return owed(next.type, `the alert ${next.type}`, ({ data }) => {
    expectFields(data, next.data);
    alerts.pop();
  });
}

export function periodEnd(book: Book): Owed {
  const { anchor, end, number } = book.period;
  return owed('period_ended', 'the end of the period', (event, sources) => {
    expectFields(event.data, { late: undefined });
    checkRollover(book, sources, event, periodAround(anchor, end, number + 1));
  });
}

function refundedDebt(book: Book): Owed | undefined {
  const { cancelling } = book.work;
  return cancelling && cancellation(book, cancelling.debt, cancelling.draw);
}

function cancellation(book: Book, debt: Debt, draw: Draw): Owed {
  return owed('debt_repaid', `the cancelling of the debt of version ${debt.version}`, ({ data }) => {
    expectFields(data, { debt_of: debt.version });
    take(book, 'draws', data.draws, [draw]);
    lower(book, debt, draw.amount);
    book.work.cancelling = undefined;
  });
}

function unusedCredits(book: Book): Owed | undefined {
  const { work } = book;
  if (work.unused.length === 0) return undefined;
  return owed('expiry', 'the expiry of the unused credits that a plan gave', (event, sources) => {
    expire(book, sources, event, undefined, work.unused);
    work.unused = [];
  });
}

function endOnClosing(book: Book): Owed | undefined {
  const { closing } = book.work;
  const hold = closing?.holds.at(-1);
  if (!closing || !hold) return undefined;
  const end = endOfHold(book, hold, 'hold_released');
  return owed(end.type, end.what, (event, sources) => {
    end.check(event, sources);
    closing.holds.pop();
    closing.releasing = !hold.so_far;
  });
}

/** As much as is lacking, and the balance can take. */
function cycleTopup(book: Book): Owed | undefined {
  const { lacking } = book.work;
  for (let next; (next = lacking[0]); lacking.shift()) {
    const [category, amount] = [next.category, Math.min(next.amount, roomAbove(book, book.balance))];
    if (amount <= 0) continue;
    return owed('topup', `the ${category} top-up`, (event, sources) => {
      checkCycleTopup(book, sources, category, amount, event);
      lacking.shift();
    });
  }
  return undefined;
}

/** A reversed grant that owes gives up what reaches it: to cancel the reversal's debt, and then to undo its draws. */
function shortfallMadeUp(book: Book): Owed | undefined {
  for (let grant; (grant = firstOf(book.lists.owing));) {
    const [grant_id, free] = [grant.id, freeIn(grant)];
    const debt = debtOf(book, grant.reversal);
    if (debt) return cancellation(book, debt, { grant_id, amount: Math.min(debt.owed, free) });

    const shortfalls = book.shortfalls.get(grant_id) ?? [];
    const shortfall = shortfalls.at(-1);
    if (shortfall?.drawn) return undoing(book, shortfall, { grant_id, amount: Math.min(shortfall.drawn, free) });
    shortfalls.pop();
    if (shortfalls.length === 0) book.shortfalls.delete(grant_id);
    update(book, grant);
  }
  return undefined;
}

function undoing(book: Book, shortfall: Shortfall, given: Draw): Owed {
  return owed('draws_undone', `the undoing of the reversal of version ${shortfall.version}`, ({ data }, sources) => {
    expectFields(data, { grant_id: given.grant_id, reversal: shortfall.version });
    take(book, 'draws', [given], [given]);
    shortfall.drawn -= given.amount;
    giveBack(book, sources, data.returns, takeLast(shortfall.draws, given.amount));
  });
}

/** Free credits of a grant that has ended expire, but for the last period's plan credits, which may still roll over. */
function endedCredits(book: Book): Owed | undefined {
  const { lists, period } = book;
  const ended = firstOf(lists.ended);
  if (!ended) return undefined;
  const carried = drawsOn(itemsOf(lists.lastPlan), period.room);
  if (carried.length > 0) {
    return owed('period_ended', 'the rollover of plan credits that came back late', (event, sources) => {
      expectFields(event.data, { late: true, room: undefined, plan_version: undefined });
      take(book, 'carried', event.data.carried, carried);
      period.room -= sum(carried);
      noteMove(book, sources, [], { into: event.id, carried });
      openGrant(book, sources, event, { category: 'plan', amount: sum(carried), expires_at: period.end });
    });
  }
  return expiryOf(book, ended);
}

export function expiryOf(book: Book, grant: Grant): Owed {
  return owed('expiry', `the expiry of the grant ${grant.id}`, (event, sources) =>
    expire(book, sources, event, grant.id, drawsOn([grant])),
  );
}

function expiryOfAll(book: Book, draws: readonly Draw[]): Owed | undefined {
  if (draws.length === 0) return undefined;
  return owed('expiry', "the expiry of a closed account's credits", (event, sources) =>
    expire(book, sources, event, undefined, draws),
  );
}

/** No account has both a debt and credits that any spend may take. One that is being emptied pays with all that it has. */
function repayment(book: Book, isEmptied: boolean): Owed | undefined {
  if (book.debt === 0) return undefined;
  const draws = drawsOn(isEmptied ? everyGrant(book) : unrestricted(book), book.debt);
  if (draws.length === 0) return undefined;
  return owed('debt_repaid', 'the repayment of the debt', ({ data }, sources) => {
    expectFields(data, { debt_of: undefined });
    take(book, 'draws', data.draws, draws);
    repay(book, sources, draws);
  });
}

/** These go by the net effect of the whole piece of work, on the credits that have started. */
function signal(book: Book): Owed | undefined {
  const { work, terms } = book;
  const [before, balance] = [work.balance - work.scheduled, book.balance - book.scheduled];
  const threshold = terms.low_balance_threshold;
  if (!work.signalled && threshold !== null && before >= threshold && balance < threshold) {
    return owed('balance_low', 'the signal of a low balance', ({ data }) => {
      expectFields(data, { balance, threshold });
      work.signalled = 'low';
    });
  }
  if (work.signalled === 'depleted' || before <= 0 || balance > 0) return undefined;
  return owed('balance_depleted', 'the signal of a depleted balance', ({ data }) => {
    expectFields(data, { balance });
    work.signalled = 'depleted';
  });
}
