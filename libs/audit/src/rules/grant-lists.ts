import type { Credits, Instant } from '@app/domain';
import { type Book, type Grant, type GrantLists, NEVER } from './book';
import { add, itemsOf, type Order, remove } from './sorted';

interface List {
  readonly order: Order<Grant>;
  has(grant: Grant, book: Book): boolean;
}

/** Each question that the rules ask of the grants has a list, so that no event passes over grants that it leaves alone. */
const LISTS: Record<keyof GrantLists, List> = {
  free: { order: burnOrder, has: isFree },
  ending: {
    order: (a, b) => timeOrder(a.end, b.end) || burnOrder(a, b),
    has: (grant, book) => isFree(grant) && !isPlan(grant) && grant.end !== NEVER && !hasEnded(book, grant),
  },
  ended: { order: burnOrder, has: (grant, book) => isFree(grant) && hasEnded(book, grant) },
  plan: {
    order: burnOrder,
    has: (grant, { period }) => grant.remaining > 0 && isPlan(grant) && grant.period === period.number,
  },
  lastPlan: {
    order: burnOrder,
    has: (grant, { period }) => isFree(grant) && isPlan(grant) && grant.period === period.number - 1,
  },
  owing: { order: (a, b) => b.reversal - a.reversal, has: (grant) => isFree(grant) && grant.reversal > 0 },
};

const ALL = Object.entries(LISTS) as [keyof GrantLists, List][];

export function noGrants(): GrantLists {
  return { free: [], ending: [], ended: [], plan: [], lastPlan: [], owing: [] };
}

/** The only way to change a grant, which also puts it on the lists where it now belongs. */
export function update(book: Book, grant: Grant, change: Partial<Grant> = {}): void {
  for (const [name, { order }] of ALL) if (book.lists[name].length > 0) remove(book.lists[name], grant, order);
  Object.assign(grant, change, { reversal: book.shortfalls.get(grant.id)?.at(-1)?.version ?? 0 });
  for (const [name, list] of ALL) if (list.has(grant, book)) add(book.lists[name], grant, list.order);
  if (grant.remaining > 0) book.grants.set(grant.id, grant);
  else book.grants.delete(grant.id);
}

/** These grants, and then the others that have free credits, in burn order. */
export function* startingWith(book: Book, first: readonly Grant[]): Generator<Grant> {
  yield* first;
  const given = new Set(first);
  for (const grant of itemsOf(book.lists.free)) if (!given.has(grant)) yield grant;
}

export function freeIn(grant: Grant): Credits {
  return grant.remaining - grant.held;
}

export function timeOrder(a: Instant, b: Instant): number {
  return a === b ? 0 : a < b ? -1 : 1;
}

function isFree(grant: Grant): boolean {
  return freeIn(grant) > 0;
}

function isPlan({ category }: Grant): boolean {
  return category === 'plan';
}

/** A plan grant ends with its period. While one thing falls due, a grant that ends at that instant awaits its turn. */
function hasEnded(book: Book, grant: Grant): boolean {
  if (isPlan(grant)) return grant.period < book.period.number;
  const { due_at, recorded_at } = book.work;
  return due_at === undefined ? grant.end <= recorded_at : grant.end < due_at;
}

/** Lowest priority, then soonest end, then what was given away before what was bought, then oldest. */
function burnOrder(a: Grant, b: Grant): number {
  return a.priority - b.priority || timeOrder(a.end, b.end) || rank(a) - rank(b) || a.version - b.version;
}

function rank({ category }: Grant): number {
  return category === 'plan' || category === 'promotional' ? 0 : 1;
}
