import type { Version } from '../changes/change-log';
import { shown } from '../fault';
import { type Book, momentOf } from './book';
import { breach } from './breach';
import { later, MINUTE } from './calendar';

type Versions<T> = ReadonlyMap<string, readonly T[]>;

const LOG_TOO_OLD = 'which the change log does not have (an export of it must be made after that of the journal)';

/** Every version of a plan or a price, version 1 first. */
export function versionsOf<T>(all: Versions<T>, what: string, name: string): readonly T[] {
  return all.get(name) ?? breach(`it names the ${what} ${shown(name)}, ${LOG_TOO_OLD}`);
}

/** The version that an event names, which must have been in force. */
export function namedVersion<T extends Version>(
  book: Book,
  all: Versions<T>,
  what: string,
  name: string,
  number = 0,
): T {
  const versions = versionsOf(all, what, name);
  const naming = (): string => `it names version ${number} of the ${what} ${shown(name)}`;
  const version = versions[number - 1] ?? breach(`${naming()}, ${LOG_TOO_OLD}`);
  if (wasReplaced(book, versions, number)) breach(`${naming()}, which had been replaced by then`);
  if (wasNotYetSet(book, versions, version)) breach(`${naming()}, which had not been set by then`);
  if (book.work.due_at === undefined) version.used = true;
  return version;
}

/** The versions that an event which names none may have gone by. */
export function versionsInForce<T extends Version>(book: Book, versions: readonly T[]): T[] {
  return versions.filter(
    (version, at) => !wasReplaced(book, versions, at + 1) && !wasNotYetSet(book, versions, version),
  );
}

/** A change reads the clock before it commits, so a command may miss one that is slightly older than itself. */
function wasReplaced(book: Book, versions: readonly Version[], number: number): boolean {
  const next = versions[number];
  return next !== undefined && later(next.set_at, MINUTE) < momentOf(book);
}

/**
 * A command reads the clock before it reads a version. And a sandbox's clock can be set back until its first account
 * is opened, so a version from before then may have any time.
 */
function wasNotYetSet({ work }: Book, versions: readonly Version[], version: Version): boolean {
  if (work.due_at !== undefined) return version !== versions[0] && version.set_at >= work.due_at;
  if (version.set_at <= work.recorded_at || version.set_at <= later(work.recorded_at, MINUTE)) return false;
  return versions.slice(0, versions.indexOf(version)).some(({ used }) => used);
}
