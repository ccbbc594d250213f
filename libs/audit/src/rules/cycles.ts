// A plan's weekly and daily credits. Whatever is said of a day holds for a week.
import type { Credits, EventOf, Instant } from '@app/domain';
import { type Book, type Cycle, type CycleName, CYCLES, momentOf, type Sources, sum } from './book';
import { expectFields } from './breach';
import { endOfCycle } from './calendar';
import { freeIn, update } from './grant-lists';
import { drawsOn, openGrant, take } from './grants';

const PRIORITY = { weekly: 20, daily: 10 };

/** The account takes new sizes. A size that passes the most that it has been today calls for the difference. */
export function resize(book: Book, sizes: Readonly<Record<CycleName, Credits>>): void {
  const fresh = (name: CycleName): Cycle => {
    return { number: 1, end: endOfCycle(name, book.passed), size: 0, most: 0, spent: false };
  };
  book.cycles ??= { weekly: fresh('weekly'), daily: fresh('daily') };
  for (const category of CYCLES) {
    const [cycle, size] = [book.cycles[category], sizes[category]];
    // A period that ends at midnight leaves that to the day's end.
    if (size > cycle.most && cycle.end > momentOf(book))
      book.work.lacking.push({ category, amount: size - cycle.most });
    Object.assign(cycle, { size, most: Math.max(size, cycle.most) });
  }
}

/** The day's end, if it has come by `instant` and leaves an event. It leaves none if the day's credits are untouched. */
export function dueEnd(book: Book, name: CycleName, instant: Instant): Instant | undefined {
  const cycle = book.cycles?.[name];
  if (!cycle || instant < cycle.end) return undefined;
  const grants = book.lists[name].flat();
  const free = grants.reduce((total, grant) => total + freeIn(grant), 0);
  return cycle.spent || free !== cycle.size || grants.some(({ held }) => held > 0) ? cycle.end : undefined;
}

/** Free credits move to the next day's grant, up to the size. The rest must expire, or what is lacking be topped up. */
export function checkCycleEnd(
  book: Book,
  sources: Sources,
  category: CycleName,
  event: EventOf<'day_ended' | 'week_ended'>,
): void {
  const cycle = book.cycles?.[category] as Cycle;
  const grants = book.lists[category].flat();
  const carried = drawsOn(grants, cycle.size);
  take(book, 'carried', event.data.carried, carried);

  Object.assign(cycle, { number: cycle.number + 1, end: endOfCycle(category, cycle.end), most: cycle.size });
  cycle.spent = false;
  for (const grant of grants) update(book, grant);
  openGrant(book, sources, event, { category, amount: sum(carried), priority: PRIORITY[category] });
  book.work.unused = drawsOn(grants);
  book.work.lacking.push({ category, amount: cycle.size - sum(carried) });
}

export function checkCycleTopup(
  book: Book,
  sources: Sources,
  category: CycleName,
  amount: Credits,
  event: EventOf<'topup'>,
): void {
  const priority = PRIORITY[category];
  const absent = { expires_at: undefined, paid: undefined, plan_version: undefined };
  expectFields(event.data, { category, delta: amount, priority, only_for: book.onlyFor, ...absent });
  openGrant(book, sources, event, { category, amount, priority });
}
