import { shown } from '../fault';
import { isObject } from '../values';

/** An event breaks a rule. Whoever catches this knows where the event is. */
export class Breach extends Error {}

export function breach(reason: string): never {
  throw new Breach(reason);
}

/** Each of these fields follows from the books. One that is undefined must be absent. */
export function expectFields(data: object, due: Readonly<Record<string, unknown>>): void {
  for (const name in due) {
    const found = (data as Record<string, unknown>)[name];
    if (!matches(found, due[name])) breach(`its ${name} is ${shown(found)}, but should be ${shown(due[name])}`);
  }
}

/** An object may have more fields than are due, since a later release may add some. */
export function matches(found: unknown, due: unknown): boolean {
  if (typeof due !== 'object' || due === null) return found === due;
  if (Array.isArray(due)) {
    return Array.isArray(found) && found.length === due.length && due.every((item, at) => matches(found[at], item));
  }
  if (!isObject(found)) return false;
  for (const name in due) if (!matches(found[name], (due as Record<string, unknown>)[name])) return false;
  return true;
}

export function isSame(a: unknown, b: unknown): boolean {
  return matches(a, b) && matches(b, a);
}

/** Just these fields. One that is absent is there as undefined, so that `matches` demands its absence. */
export function only<T extends object, Name extends keyof T>(data: T, names: readonly Name[]): Pick<T, Name> {
  return Object.fromEntries(names.map((name) => [name, data[name]])) as Pick<T, Name>;
}
