import type { Draw, EventOf, Instant, LedgerEvent } from '@app/domain';
import { type Book, type Debt, type Grant, type Shortfall, type Sources, sum } from './book';
import { expectFields } from './breach';
import { periodAround } from './calendar';
import { expire } from './corrections';
import { debtOf, lower, repay } from './debts';
import { freeIn, update } from './grant-lists';
import { drawsInOrder, drawsOn, giveBack, openGrant, take, takeLast } from './grants';
import { checkClosing } from './holds';
import { checkRollover } from './plans';
import { firstOf, itemsOf } from './sorted';
import { inFull } from './terms';

/** An event that the ledger must write of its own accord. */
export interface Owed {
  readonly type: LedgerEvent['type'];
  /** Names it in a fault. */
  readonly what: string;
  check(event: LedgerEvent, sources: Sources): void;
}

function owed<Type extends LedgerEvent['type']>(
  type: Type,
  what: string,
  check: (event: EventOf<Type>, sources: Sources) => void,
): Owed {
  return { type, what, check };
}

/** The first thing that time has brought about by an instant. At one instant holds end, then grants, then the period. */
export function firstDue(book: Book, instant: Instant): { at: Instant; owed: Owed } | undefined {
  const { lists, period, terms } = book;
  const hold = firstOf(book.lapsing);
  let due: { at: Instant; owed: Owed } | undefined;
  if (hold && hold.expires_at <= instant) {
    const lapse = owed('hold_expired', `the lapse of the hold ${hold.id}`, (event) => checkClosing(book, hold, event));
    due = { at: hold.expires_at, owed: lapse };
  }
  const grant = firstOf(lists.ending);
  if (grant && grant.end <= instant && (!due || grant.end < due.at))
    due = { at: grant.end, owed: expiryOf(book, grant) };
  if (instant < period.end || (due && due.at <= period.end)) return due;

  // A period that ends with no plan and no plan credits leaves no event.
  if (terms.pending_plan) return { at: period.end, owed: pendingPlan(book, terms.pending_plan.plan) };
  const hasPlanCredits = drawsOn(itemsOf(lists.plan), 1).length > 0;
  return terms.plan !== null || hasPlanCredits ? { at: period.end, owed: periodEnd(book) } : due;
}

/** What must be done at a period's end before its refill. */
export function owedBeforeRefill(book: Book): Owed | undefined {
  if (book.work.ending === 'rollover') return periodEnd(book);
  if (book.work.ending !== 'expiry') return undefined;
  const unused = drawsOn(itemsOf(book.lists.lastPlan));
  return expiryOfAll(book, unused, "the expiry of the period's unused plan credits");
}

/** The next step towards an account at rest, in the order in which they are taken. */
export function followUp(book: Book): Owed | undefined {
  const isClosed = book.terms.status === 'closed';
  return (
    refundedDebt(book) ??
    (isClosed ? releaseOnClosing(book) : undefined) ??
    shortfallMadeUp(book) ??
    endedCredits(book) ??
    repayment(book) ??
    (isClosed ? expiryOfAll(book, drawsInOrder(book), "the expiry of a closed account's credits") : undefined) ??
    signal(book)
  );
}

function pendingPlan(book: Book, plan: string | null): Owed {
  return owed('terms_changed', 'the change to the pending plan', ({ data }) => {
    book.terms = { ...book.terms, plan, pending_plan: null };
    expectFields(inFull(data.terms), { ...book.terms });
    book.work.ending = 'rollover';
  });
}

function periodEnd(book: Book): Owed {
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

function releaseOnClosing(book: Book): Owed | undefined {
  const hold = firstOf(book.lapsing);
  return (
    hold && owed('hold_released', `the release of the hold ${hold.id}`, (event) => checkClosing(book, hold, event))
  );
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
      openGrant(book, sources, event, { category: 'plan', amount: sum(carried), expires_at: period.end });
    });
  }
  return expiryOf(book, ended);
}

function expiryOf(book: Book, grant: Grant): Owed {
  return owed('expiry', `the expiry of the grant ${grant.id}`, (event, sources) =>
    expire(book, sources, event, grant.id, drawsOn([grant])),
  );
}

function expiryOfAll(book: Book, draws: readonly Draw[], what: string): Owed | undefined {
  if (draws.length === 0) return undefined;
  return owed('expiry', what, (event, sources) => expire(book, sources, event, undefined, draws));
}

/** No account has both a debt and free credits. */
function repayment(book: Book): Owed | undefined {
  if (book.debt === 0) return undefined;
  const draws = drawsInOrder(book, book.debt);
  if (draws.length === 0) return undefined;
  return owed('debt_repaid', 'the repayment of the debt', ({ data }, sources) => {
    expectFields(data, { debt_of: undefined });
    take(book, 'draws', data.draws, draws);
    repay(book, sources, draws);
  });
}

/** These go by the net effect of the whole piece of work. */
function signal({ work, balance, terms }: Book): Owed | undefined {
  const threshold = terms.low_balance_threshold;
  if (!work.signalled && threshold !== null && work.balance >= threshold && balance < threshold) {
    return owed('balance_low', 'the signal of a low balance', ({ data }) => {
      expectFields(data, { balance, threshold });
      work.signalled = 'low';
    });
  }
  if (work.signalled === 'depleted' || work.balance <= 0 || balance > 0) return undefined;
  return owed('balance_depleted', 'the signal of a depleted balance', ({ data }) => {
    expectFields(data, { balance });
    work.signalled = 'depleted';
  });
}
