import type { Instant } from '@app/domain';
import type { ChangeLog, Version } from '../changes/change-log';
import { shown } from '../fault';
import { later, MINUTE } from '../time';
import { type Book, momentOf, type Sources } from './book';
import { breach } from './breach';

type Versions<T> = ReadonlyMap<string, readonly T[]>;

/** A version of a plan or a price, as the work in hand may have gone by it. */
interface Use {
  readonly book: Book;
  readonly log: ChangeLog;
  /** Names the plan or the price. */
  readonly subject: string;
  readonly number: number;
  readonly version: Version;
  readonly next: Version | undefined;
}

const LOG_TOO_OLD = 'which the change log does not have (an export of it must be made after that of the journal)';

/** Every version of a plan or a price, version 1 first. */
export function versionsOf<T>(all: Versions<T>, what: string, name: string): readonly T[] {
  return all.get(name) ?? breach(`it names the ${what} ${shown(name)}, ${LOG_TOO_OLD}`);
}

/** The version that an event names, which must have been in force, or at least set if it `mayBeOld`. */
export function namedVersion<T extends Version>(
  book: Book,
  sources: Sources,
  log: ChangeLog,
  all: Versions<T>,
  what: string,
  name: string,
  number = 0,
  mayBeOld = false,
): T {
  const versions = versionsOf(all, what, name);
  const naming = (): string => `it names version ${number} of the ${what} ${shown(name)}`;
  const version = versions[number - 1] ?? breach(`${naming()}, ${LOG_TOO_OLD}`);
  const use = { book, log, subject: `${what} ${name}`, number, version, next: mayBeOld ? undefined : versions[number] };
  if (!wasInForce(use)) {
    const reason = `${naming()}, which had ${wasReplaced(use) ? 'been replaced' : 'not been set'} by then`;
    if (!fitsAJump(use)) breach(reason);
    sources.expectSandbox(reason);
  }
  note(use);
  return version;
}

/** For work that names no version of its plan: one that it may have gone by must fit. */
export function expectSomeVersion<T extends Version>(
  book: Book,
  sources: Sources,
  log: ChangeLog,
  versions: readonly T[],
  fits: (version: T) => boolean,
  reason: string,
): void {
  const subject = `plan ${book.terms.plan}`;
  const uses = versions.flatMap((version, at) =>
    fits(version) ? { book, log, subject, number: at + 1, version, next: versions[at + 1] } : [],
  );
  if (uses.some(wasInForce)) return;
  if (!uses.some(fitsAJump)) breach(reason);
  sources.expectSandbox(reason);
}

function wasInForce(use: Use): boolean {
  return !wasReplaced(use) && !wasNotYetSet(use);
}

function wasReplaced({ book, log, next }: Use): boolean {
  return next !== undefined && ((isCommand(book) && next.change <= log.firstOpening.after) || isBehind(book, next));
}

function wasNotYetSet({ book, log, number, version }: Use): boolean {
  const { due_at } = book.work;
  if (due_at !== undefined) return number > 1 && version.set_at >= due_at;
  return version.change >= log.firstOpening.before && isAhead(book, version.set_at);
}

/** A change reads the clock before it commits, so work may miss one that is slightly older than itself. */
function isBehind(book: Book, { set_at }: Version): boolean {
  return set_at < momentOf(book) && later(set_at, MINUTE) < momentOf(book);
}

/** A command reads the clock before it reads a version, so it may go by one that is slightly newer than itself. */
function isAhead({ work }: Book, set_at: Instant): boolean {
  return set_at > work.recorded_at && set_at > later(work.recorded_at, MINUTE);
}

/** A sandbox's clock can jump in either of those moments, and then "slightly" is any length of time. */
function fitsAJump(use: Use): boolean {
  const { book, log, subject, number, version, next } = use;
  if (next && wasReplaced(use)) {
    const hasSeenLater = number < (book.versionsNamed?.get(subject) ?? 0);
    // Changes commit one at a time, so the work can have missed only the last that read the clock before it did.
    const isLast = (log.times[next.change] ?? book.work.recorded_at) >= book.work.recorded_at;
    const wasSetUp = isCommand(book) && next.change <= log.firstOpening.surelyAfter;
    if (hasSeenLater || wasSetUp || (isBehind(book, next) && !isLast)) return false;
  }
  if (!wasNotYetSet(use)) return true;
  // What falls due goes by the times of the versions, and setting the clock back takes those back with it.
  return isCommand(book) ? mayFollowAJump(use) : version.change < log.firstOpening.before;
}

/** Not if the changes up to this version came in one stretch of time, all of it ahead of the command. */
function mayFollowAJump({ book, log, version }: Use): boolean {
  return version.change >= log.firstJump || !isAhead(book, log.times[0] ?? '');
}

/** What the use of a version shows about later ones. */
function note(use: Use): void {
  const { book, log, subject, number, version, next } = use;
  if (number > (book.versionsNamed?.get(subject) ?? 1)) (book.versionsNamed ??= new Map()).set(subject, number);
  if (!isCommand(book)) return;

  const { firstOpening } = log;
  if (next) firstOpening.before = Math.min(firstOpening.before, next.change);
  if (!isAhead(book, version.set_at)) return;
  firstOpening.after = Math.max(firstOpening.after, version.change);
  if (!mayFollowAJump(use)) firstOpening.surelyAfter = Math.max(firstOpening.surelyAfter, version.change);
}

function isCommand({ work }: Book): boolean {
  return work.due_at === undefined;
}
