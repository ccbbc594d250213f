import type { Credits, Instant } from '@app/domain';
import { type Book, type Grant, type GrantLists, isAllotted, isCycle, NEVER, type Restriction } from './book';
import { add, itemsOf, merged, type Order, remove } from './sorted';

interface List {
  readonly order: Order<Grant>;
  has(grant: Grant, book: Book): boolean;
}

const present = (category: Grant['category']): List => ({
  order: burnOrder,
  has: (grant, book) => grant.remaining > 0 && grant.category === category && !hasEnded(book, grant),
});

/** Each question that the rules ask of the grants has a list, so that no event passes over grants that it leaves alone. */
const LISTS: Record<keyof GrantLists, List> = {
  free: { order: burnOrder, has: (grant) => isSpendable(grant) && !grant.only_for },
  restricted: { order: burnOrder, has: isRestricted },
  starting: {
    order: (a, b) => timeOrder(a.start ?? NEVER, b.start ?? NEVER) || burnOrder(a, b),
    has: ({ remaining, start }) => remaining > 0 && start !== undefined,
  },
  ending: {
    order: (a, b) => timeOrder(a.end, b.end) || burnOrder(a, b),
    has: (grant, book) => isFree(grant) && !isAllotted(grant.category) && grant.end !== NEVER && !hasEnded(book, grant),
  },
  ended: { order: burnOrder, has: (grant, book) => isFree(grant) && hasEnded(book, grant) },
  allotted: { order: burnOrder, has: ({ remaining, category }) => remaining > 0 && isAllotted(category) },
  plan: present('plan'),
  weekly: present('weekly'),
  daily: present('daily'),
  lastPlan: {
    order: burnOrder,
    has: (grant, { period }) => isFree(grant) && grant.category === 'plan' && grant.period === period.number - 1,
  },
  owing: { order: (a, b) => b.reversal - a.reversal, has: (grant) => isFree(grant) && grant.reversal > 0 },
};

const ALL = Object.entries(LISTS) as [keyof GrantLists, List][];

export function noGrants(): GrantLists {
  return Object.fromEntries(ALL.map(([name]) => [name, []])) as Record<keyof GrantLists, never[]>;
}

/** The only way to change a grant, which also puts it on the lists where it now belongs. */
export function update(book: Book, grant: Grant, change: Partial<Grant> = {}): void {
  for (const [name, { order }] of ALL) if (book.lists[name].length > 0) remove(book.lists[name], grant, order);
  setAside(book, grant, -1);
  Object.assign(grant, change, { reversal: book.shortfalls.get(grant.id)?.at(-1)?.version ?? 0 });
  setAside(book, grant, 1);
  for (const [name, list] of ALL) if (list.has(grant, book)) add(book.lists[name], grant, list.order);
  if (grant.remaining > 0) book.grants.set(grant.id, grant);
  else book.grants.delete(grant.id);
}

/** Counts in, or out, the credits that not every spend may take. */
function setAside(book: Book, grant: Grant, sign: 1 | -1): void {
  if (grant.start !== undefined) book.scheduled += sign * grant.remaining;
  if (!isRestricted(grant)) return;
  book.restricted += sign * freeIn(grant);
  const byName = (book.restrictions ??= new Map<string, Restriction>());
  for (const name of new Set(grant.only_for)) {
    const named = byName.get(name) ?? { grants: [], free: 0 };
    (sign > 0 ? add : remove)(named.grants, grant, burnOrder);
    named.free += sign * freeIn(grant);
    if (named.free > 0) byName.set(name, named);
    else byName.delete(name);
  }
}

/** These runs of grants, each in burn order, as one. */
export function inBurnOrder(...runs: Iterable<Grant>[]): Iterable<Grant> {
  return merged(runs, burnOrder);
}

/** Scheduled and restricted ones too. */
export function everyGrant(book: Book): Grant[] {
  return [...book.grants.values()].sort(burnOrder);
}

export function unrestricted(book: Book): Iterable<Grant> {
  return itemsOf(book.lists.free);
}

export function freeIn(grant: Grant): Credits {
  return grant.remaining - grant.held;
}

export function timeOrder(a: Instant, b: Instant): number {
  return a === b ? 0 : a < b ? -1 : 1;
}

/** The number of the period, the week or the day that a new grant belongs to. */
export function periodOf(book: Book, category: Grant['category']): number {
  return isCycle(category) ? (book.cycles?.[category].number ?? 0) : book.period.number;
}

/** What a plan gave ends with its period. While one thing falls due, a grant that ends at that instant awaits its turn. */
export function hasEnded(book: Book, grant: Grant): boolean {
  if (isAllotted(grant.category)) return grant.period < periodOf(book, grant.category);
  const { due_at, recorded_at } = book.work;
  return due_at === undefined ? grant.end <= recorded_at : grant.end < due_at;
}

/** Lowest priority, then restricted, then soonest end, then what comes again or was given away, then oldest. */
export function burnOrder(a: Grant, b: Grant): number {
  return (
    a.priority - b.priority ||
    Number(!a.only_for) - Number(!b.only_for) ||
    timeOrder(a.end, b.end) ||
    rank(a) - rank(b) ||
    a.version - b.version
  );
}

function rank({ category }: Grant): number {
  return category === 'plan' || category === 'subscription' || category === 'promotional' ? 0 : 1;
}

function isFree(grant: Grant): boolean {
  return freeIn(grant) > 0;
}

function isSpendable(grant: Grant): boolean {
  return isFree(grant) && grant.start === undefined;
}

function isRestricted(grant: Grant): boolean {
  return grant.only_for !== undefined && isSpendable(grant);
}
