import type { ChangeLog, Version } from '../changes/change-log';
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
  log: ChangeLog,
  all: Versions<T>,
  what: string,
  name: string,
  number = 0,
): T {
  const versions = versionsOf(all, what, name);
  const naming = (): string => `it names version ${number} of the ${what} ${shown(name)}`;
  const version = versions[number - 1] ?? breach(`${naming()}, ${LOG_TOO_OLD}`);
  const next = versions[number];
  if (wasReplaced(book, log, next)) breach(`${naming()}, which had been replaced by then`);
  if (wasNotYetSet(book, log, versions, version)) breach(`${naming()}, which had not been set by then`);

  if (book.work.due_at === undefined) {
    const { firstOpening } = log;
    if (isAhead(book, version)) firstOpening.after = Math.max(firstOpening.after, version.change);
    if (next) firstOpening.before = Math.min(firstOpening.before, next.change);
  }
  return version;
}

/** The versions that an event which names none may have gone by. */
export function versionsInForce<T extends Version>(book: Book, log: ChangeLog, versions: readonly T[]): T[] {
  return versions.filter(
    (version, at) => !wasReplaced(book, log, versions[at + 1]) && !wasNotYetSet(book, log, versions, version),
  );
}

/** A change reads the clock before it commits, so a command may miss one that is slightly older than itself. */
function wasReplaced(book: Book, { firstOpening }: ChangeLog, next: Version | undefined): boolean {
  if (!next) return false;
  if (book.work.due_at === undefined && next.change <= firstOpening.after) return true;
  return next.set_at < momentOf(book) && later(next.set_at, MINUTE) < momentOf(book);
}

function wasNotYetSet(
  book: Book,
  { firstOpening }: ChangeLog,
  versions: readonly Version[],
  version: Version,
): boolean {
  const { due_at } = book.work;
  if (due_at !== undefined) return version !== versions[0] && version.set_at >= due_at;
  return version.change >= firstOpening.before && isAhead(book, version);
}

/** A command reads the clock before it reads a version, so it may go by one that is slightly newer than itself. */
function isAhead({ work }: Book, { set_at }: Version): boolean {
  return set_at > work.recorded_at && set_at > later(work.recorded_at, MINUTE);
}
