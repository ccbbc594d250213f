import { inspect } from 'node:util';
import { Id } from './naive/state';

/** Stands in an expected answer where the contract allows more than one value. */
type Rule = (actual: any, path: string) => void;

export const show = (value: unknown) => inspect(value, { depth: 6, breakLength: Infinity, compact: true });

function differ(path: string, actual: unknown, expected: string): never {
  throw new Error(`${path}: the service has ${show(actual)}, the model has ${expected}`);
}

/** Throws at the first difference. The service may add fields to an object, but no rows to a list. */
export function compare(actual: any, expected: any, path: string): void {
  if (typeof expected === 'function') return expected(actual, path);
  if (expected instanceof Id) {
    if (typeof actual !== 'string') differ(path, actual, 'an id');
    return compare(actual, (expected.value ??= actual), path);
  }
  if (typeof expected === 'bigint' && Number.isSafeInteger(actual)) actual = BigInt(actual);
  if (typeof expected !== 'object' || expected === null || typeof actual !== 'object' || actual === null) {
    return actual === expected ? undefined : differ(path, actual, show(expected));
  }
  if (Array.isArray(expected) && actual.length !== expected.length) differ(path, actual, show(expected));
  for (const key of Object.keys(expected)) compare(actual[key], expected[key], `${path}.${key}`);
}

export function between(earliest: number, latest: number): Rule {
  return (actual, path) => {
    const time = Date.parse(actual);
    if (!(time >= earliest && time <= latest)) differ(path, actual, show([new Date(earliest), new Date(latest)]));
  };
}

/** The same instant, however many digits it is written with. */
export const instant = (time: number) => between(time, time);

/** An object with these keys and no others. */
export function exactly(expected: Record<string, unknown>): Rule {
  return (actual, path) => {
    compare(actual, expected, path);
    compare(Object.keys(actual).sort(), Object.keys(expected).sort(), `${path} (keys)`);
  };
}

/** These rows in any order, told apart by the field `key`. */
export function anyOrder(rows: Record<string, any>[], key: string): Rule {
  const name = (row: any) => String(row[key] instanceof Id ? row[key].value : row[key]);
  const sorted = (list: any[]) => list.toSorted((a, b) => name(a).localeCompare(name(b)));
  return (actual, path) => compare(sorted(actual), sorted(rows), `${path} (by ${key})`);
}

/** These rows with the largest `figure` first, and ties in any order. */
export function largestFirst(rows: Record<string, any>[], key: string, figure: string): Rule {
  return (actual: any[], path) => {
    anyOrder(rows, key)(actual, path);
    if (actual.some((row, i) => i > 0 && row[figure] > actual[i - 1][figure])) {
      differ(path, actual, `the largest ${figure} first`);
    }
  };
}
