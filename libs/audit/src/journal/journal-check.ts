import { type ChangesHead, type Checkpoint, FIRST_CHECKPOINT, nextCheckpoint, type SealedEvent } from '@app/journal';
import type { ChangeLog } from '../changes/change-log';
import { Fault, type Place, type Report, shown, stop } from '../fault';
import type { Book, Sources } from '../rules/book';
import { Breach, breach } from '../rules/breach';
import { checkAtRest, checkRules, isMidway } from '../rules/check-rules';
import { openBook } from '../rules/terms';
import { Archive } from '../storage/archive';
import { ArchivedObjects } from '../storage/archived-objects';
import { MINUTE } from '../time';
import { checkEvent, type FoundEvent, type Head } from './check-event';
import { fieldFault } from './check-fields';

/** What a journal that verifies holds. */
export interface Verified {
  readonly events: number;
  readonly accounts: number;
  readonly checkpoint: Checkpoint;
  /** Where the change log ends, if it was checked too. */
  readonly changes?: ChangesHead;
  /** The first event that keeps the rules only because a sandbox's clock may have jumped, if there is one. */
  readonly clockJump?: string;
}

export interface CheckOptions {
  /** A checkpoint that the journal must pass through. */
  readonly kept?: Checkpoint;
  readonly log?: ChangeLog;
  /** A database says whether it is one. A file does not, so its events must show it. */
  readonly sandbox?: boolean;
  /** Takes each account's first breach of a rule. Other faults are thrown. */
  readonly report?: Report;
}

interface Account {
  head: Head;
  /** Dropped at the first breach, after which the rules have nothing to go by. */
  book: Book | undefined;
}

/** Checks a journal one event at a time, wherever it is read from. Close it afterwards. */
export class JournalCheck {
  checkpoint = FIRST_CHECKPOINT;
  events = 0;
  private readonly archive = new Archive();
  private readonly accounts = new ArchivedObjects<Account>(this.archive, isSmall);
  private readonly sources: Sources;
  /** The last event of each account for which the ledger may have had more to write. */
  private readonly midway = new Map<string, Place>();
  /** Where each member joined whose own account was not yet open. A cluster keeps no order across accounts. */
  private readonly earlyMembers = new Map<string, Place>();
  private latest: Place = {};
  private clockJump: Fault | undefined;
  /** A fault, unless this event or a later one shows that the clock is a sandbox's. */
  private unexplained: Fault | undefined;
  /** The position of the last event that showed it. */
  private lastOffRealTime = 0;

  constructor(private readonly options: CheckOptions = {}) {
    this.sources = {
      log: options.log,
      archive: this.archive,
      expectUser: (id) => {
        if (this.accounts.peek(id)) this.checkUser(id);
        else if (!this.earlyMembers.has(id)) this.earlyMembers.set(id, this.latest);
      },
      expectSandbox: (reason) => {
        if (options.sandbox === false) breach(reason);
        this.clockJump ??= new Fault(this.latest, reason);
        if (options.sandbox || this.lastOffRealTime >= (this.latest.position ?? Infinity)) return;
        this.unexplained ??= new Fault(this.latest, reason);
      },
    };
    this.compareWithKept({ position: 0 });
  }

  get nextPosition(): number {
    return this.checkpoint.position + 1;
  }

  get accountCount(): number {
    return this.accounts.size;
  }

  /** How many events the account has had so far. */
  versionOf(accountId: string): number {
    return this.accounts.peek(accountId)?.head.version ?? 0;
  }

  /** The caller has seen to it that the event is at `nextPosition`, since only it can say why one is not. */
  addSealed(event: SealedEvent, knownIntact = false): void {
    this.addUnsealed(event, knownIntact);
    this.checkpoint = nextCheckpoint(this.checkpoint, event.hash);
    this.compareWithKept(event);
  }

  /** For what follows the last sealed event. */
  addUnsealed(event: FoundEvent, knownIntact = false): void {
    const { position, account_id, version } = event;
    const known = this.accounts.get(account_id);
    const head = checkEvent(known?.head, event, knownIntact);
    const account = known ?? this.accounts.add(account_id, { head, book: undefined });
    account.head = head;
    this.events += 1;
    const place = (this.latest = { position, account_id, version });
    if (known && !known.book) return;

    this.midway.delete(account_id);
    try {
      const malformed = fieldFault(event);
      if (malformed) breach(malformed);
      if (position && isOffRealTime(event)) [this.lastOffRealTime, this.unexplained] = [position, undefined];
      if (event.type === 'account_opened') account.book = openBook(this.accounts.size, event);
      const book = account.book as Book;
      checkRules(book, this.sources, event);
      if (isMidway(book)) this.midway.set(account_id, place);
    } catch (error) {
      account.book = undefined;
      this.report(error, place);
    }
  }

  /** A journal that `mayBeCut` can end within a command, or before a member's opening. A database cannot. */
  finish({ mayBeCut }: { mayBeCut: boolean }): Verified {
    const { kept, log } = this.options;
    if (kept && kept.position > this.checkpoint.position) {
      throw new Fault(
        { position: this.nextPosition },
        `it is missing: the journal ends at position ${this.checkpoint.position}, short of the checkpoint at ${kept.position}, so its tail was cut`,
      );
    }
    const cutAccount = mayBeCut ? this.latest.account_id : undefined;
    for (const [id, place] of this.midway) {
      this.latest = place;
      const book = this.accounts.peek(id)?.book;
      try {
        if (book && id !== cutAccount) checkAtRest(book, this.sources);
      } catch (error) {
        this.report(error, place);
      }
    }
    for (const [id, place] of this.earlyMembers) {
      try {
        if (!mayBeCut || this.accounts.peek(id)) this.checkUser(id);
      } catch (error) {
        this.report(error, place);
      }
    }
    if (this.unexplained) throw this.unexplained;
    const { events, checkpoint, clockJump } = this;
    return { events, accounts: this.accounts.size, checkpoint, changes: log?.head, clockJump: clockJump?.message };
  }

  close(): void {
    this.archive.close();
  }

  private checkUser(id: string): void {
    const account = this.accounts.peek(id);
    // One that broke a rule has no book, and is given the benefit of the doubt.
    if (!account || account.book?.kind === 'organization') breach(`its member ${shown(id)} is not a user's account`);
  }

  private report(error: unknown, place: Place): void {
    if (!(error instanceof Breach)) throw error;
    (this.options.report ?? stop)(new Fault(place, error.message));
  }

  private compareWithKept({ position, account_id }: Place): void {
    const { checkpoint } = this;
    const { kept } = this.options;
    if (kept?.position !== checkpoint.position || kept.digest === checkpoint.digest) return;
    throw new Fault(
      { position, account_id },
      `the digest here is ${checkpoint.digest}, not the checkpoint's, so this event or an earlier one, of any account, was rewritten`,
    );
  }
}

/** An id is a UUIDv7, which begins with the real time whatever a sandbox's clock says. */
function isOffRealTime({ id, recorded_at }: FoundEvent): boolean {
  const madeAt = parseInt(id.slice(0, 8) + id.slice(9, 13), 16);
  return id[14] === '7' && Math.abs(madeAt - Date.parse(recorded_at)) > MINUTE;
}

function isSmall({ book }: Account): boolean {
  if (!book) return true;
  const { grants, holds, debts, shortfalls, members, versionsNamed } = book;
  const items = grants.size + holds.size + (debts[0]?.length ?? 0) + (members?.size ?? 0) + (versionsNamed?.size ?? 0);
  // One shortfall may have any number of draws.
  return items <= 16 && debts.length <= 1 && shortfalls.size === 0;
}
