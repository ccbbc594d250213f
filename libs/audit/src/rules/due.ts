import type { Instant } from '@app/domain';
import { nextWarning, warn } from './alerts';
import { type Book, CYCLES, type CycleName } from './book';
import { expectFields } from './breach';
import { checkCycleEnd, dueEnd } from './cycles';
import { update } from './grant-lists';
import { drawsOn } from './grants';
import { alert, endOfHold, expiryOf, type Owed, owed, periodEnd } from './owed';
import { firstOf, itemsOf } from './sorted';
import { inFull } from './terms';

interface Due {
  readonly at: Instant;
  readonly owed: Owed;
}

/** Each gives the next thing of its kind, if that is due by the instant. At one instant they come in this order. */
const KINDS: readonly ((book: Book, instant: Instant) => Due | undefined)[] = [
  grantStart,
  holdLapse,
  grantEnd,
  endOfPeriod,
  ...CYCLES.map((name) => (book: Book, instant: Instant) => cycleEnd(book, name, instant)),
  warning,
];

/** The first thing that time has brought about by an instant. */
export function firstDue(book: Book, instant: Instant): Due | undefined {
  let first: Due | undefined;
  for (const kind of KINDS) {
    const due = kind(book, instant);
    if (due && (!first || due.at < first.at)) first = due;
  }
  return first;
}

function grantStart(book: Book, instant: Instant): Due | undefined {
  const grant = firstOf(book.lists.starting);
  if (!grant?.start || grant.start > instant) return undefined;
  const start = owed('grant_started', `the start of the grant ${grant.id}`, ({ data }) => {
    expectFields(data, { grant_id: grant.id });
    update(book, grant, { start: undefined });
  });
  return { at: grant.start, owed: start };
}

function holdLapse(book: Book, instant: Instant): Due | undefined {
  const hold = firstOf(book.lapsing);
  if (!hold || hold.expires_at > instant) return undefined;
  return { at: hold.expires_at, owed: endOfHold(book, hold, 'hold_expired') };
}

function grantEnd(book: Book, instant: Instant): Due | undefined {
  const grant = firstOf(book.lists.ending);
  return grant && grant.end <= instant ? { at: grant.end, owed: expiryOf(book, grant) } : undefined;
}

/** A period that ends with no plan and no plan credits leaves no event. */
function endOfPeriod(book: Book, instant: Instant): Due | undefined {
  const { lists, period, terms } = book;
  if (instant < period.end) return undefined;
  if (terms.pending_plan) return { at: period.end, owed: pendingPlan(book, terms.pending_plan.plan) };
  const hasPlanCredits = drawsOn(itemsOf(lists.plan), 1).length > 0;
  return terms.plan !== null || hasPlanCredits ? { at: period.end, owed: periodEnd(book) } : undefined;
}

function pendingPlan(book: Book, plan: string | null): Owed {
  return owed('terms_changed', 'the change to the pending plan', ({ data }) => {
    book.terms = { ...book.terms, plan, pending_plan: null };
    expectFields(inFull(data.terms), { ...book.terms });
    book.work.endsPeriod = true;
  });
}

function cycleEnd(book: Book, name: CycleName, instant: Instant): Due | undefined {
  const at = dueEnd(book, name, instant);
  if (at === undefined) return undefined;
  const unit = name === 'daily' ? 'day' : 'week';
  const end = owed(`${unit}_ended`, `the end of the ${unit}`, (event, sources) => {
    checkCycleEnd(book, sources, name, event);
  });
  return { at, owed: end };
}

function warning(book: Book, instant: Instant): Due | undefined {
  const at = nextWarning(book);
  if (at === undefined || at > instant) return undefined;
  const warnings = owed('grant_expiring', "the warning of a grant's end", (event, sources) => {
    warn(book, sources, at);
    alert(book)?.check(event, sources);
  });
  return { at, owed: warnings };
}
