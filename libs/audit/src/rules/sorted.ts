/**
 * A sorted list, kept in short runs so that adding or removing an item moves few others. It is plain arrays, and not a
 * library's tree, because a book must survive being serialized.
 */
export type Sorted<T> = T[][];

/** Below 0 if `a` comes first. It is 0 only for the same item. */
export type Order<T> = (a: T, b: T) => number;

const LONGEST_RUN = 512;

export function firstOf<T>(list: Sorted<T>): T | undefined {
  return list[0]?.[0];
}

/** The list must not change meanwhile. */
export function* itemsOf<T>(list: Sorted<T>): Generator<T> {
  for (const run of list) yield* run;
}

/** From the first item that is not before the one sought. */
export function* itemsFrom<T>(list: Sorted<T>, isBefore: (item: T) => boolean): Generator<T> {
  for (let [index, at] = locate(list, isBefore), run; (run = list[index]); [index, at] = [index + 1, 0]) {
    while (at < run.length) yield run[at++] as T;
  }
}

/** Several sorted runs as one, in which an item that they share comes once. It reads no further than it is asked to. */
export function* merged<T>(runs: readonly Iterable<T>[], order: Order<T>): Generator<T> {
  const rests = runs.map((run) => run[Symbol.iterator]());
  const heads = rests.map((rest) => rest.next().value as T | undefined);
  for (;;) {
    let first: T | undefined;
    for (const head of heads) if (head !== undefined && (first === undefined || order(head, first) < 0)) first = head;
    if (first === undefined) return;
    yield first;
    for (const [at, rest] of rests.entries()) if (heads[at] === first) heads[at] = rest.next().value as T | undefined;
  }
}

export function add<T>(list: Sorted<T>, item: T, order: Order<T>): void {
  const [index, at] = locate(list, (other) => order(other, item) < 0);
  const run = (list[index] ??= []);
  run.splice(at, 0, item);
  if (run.length > LONGEST_RUN) list.splice(index + 1, 0, run.splice(LONGEST_RUN / 2));
}

/** Does nothing if the item is not there. */
export function remove<T>(list: Sorted<T>, item: T, order: Order<T>): void {
  const [index, at] = locate(list, (other) => order(other, item) < 0);
  const run = list[index];
  if (run?.[at] !== item) return;
  run.splice(at, 1);
  if (run.length === 0) list.splice(index, 1);
}

/** The first item that is not before the one sought. */
export function seek<T>(list: Sorted<T>, isBefore: (item: T) => boolean): T | undefined {
  const [index, at] = locate(list, isBefore);
  return list[index]?.[at];
}

function locate<T>(list: Sorted<T>, isBefore: (item: T) => boolean): [run: number, at: number] {
  const index = countWhile(list.length - 1, (at) => isBefore(list[at]?.at(-1) as T));
  const run = list[index] ?? [];
  return [index, countWhile(run.length, (at) => isBefore(run[at] as T))];
}

/** A binary search. */
function countWhile(length: number, holds: (at: number) => boolean): number {
  let low = 0;
  for (let high = length; low < high;) {
    const middle = (low + high) >>> 1;
    if (holds(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}
