import { ConnectionError, isLedgerError, type LedgerClient, type LedgerError } from '@app/client';
import { ImportError, printable } from '../import-error';
import type { Note } from '../options';
import { counted } from '../wording';

const READING_SCOPES = ['credits:read', 'audit', 'admin'];

/** A ledger that is being asked, before anything is written, about what a file would do to it. */
export class Inquiry {
  private unread = 0;

  constructor(
    readonly ledger: LedgerClient,
    private readonly mayRead: boolean,
    readonly warn: Note,
  ) {}

  /** Runs a read of one account, and says whether the key may. An account that does not exist has nothing to read. */
  async read(account: string, read: () => Promise<void>): Promise<boolean> {
    let allowed = this.mayRead && fitsInPath(account);
    try {
      if (allowed) await read();
    } catch (error) {
      if (isLedgerError(error, 'forbidden')) allowed = false;
      else if (!isLedgerError(error, 'not_found')) throw error;
    }
    if (!allowed) this.unread++;
    return allowed;
  }

  /** Reads one of the ledger's own lists, or warns that the key may not. */
  async audit<T>(subject: string, read: () => Promise<T>): Promise<T | undefined> {
    try {
      return await read();
    } catch (error) {
      if (!isLedgerError(error, 'forbidden')) throw error;
      return void this.warn(`Warning: could not check ${subject}. That takes a key with the scope audit.`);
    }
  }

  /** Warns if `read` was turned away since the last call, and says whether it was. */
  warnOfUnread(subject: string): boolean {
    const { unread } = this;
    this.unread = 0;
    if (unread > 0) {
      this.warn(`Warning: could not check ${subject}. The key cannot read ${counted(unread, 'account')} of the file.`);
    }
    return unread > 0;
  }
}

/** A URL drops the segments `.` and `..` however they are escaped. */
export function fitsInPath(account: string): boolean {
  return account !== '.' && account !== '..';
}

export interface InquiryOptions {
  dryRun?: boolean;
  onWarning?: Note;
}

/**
 * Makes sure that the ledger is there and takes the key, and then asks it about `subjects`. A dry run that cannot
 * only warns. A real one stops here, because once a command has gone unanswered nobody can say that nothing was written.
 */
export async function inquire<T>(
  ledger: LedgerClient | undefined,
  subjects: readonly string[],
  { dryRun, onWarning = () => undefined }: InquiryOptions,
  ask: (inquiry: Inquiry) => Promise<T>,
): Promise<T | undefined> {
  const unchecked = (why: string): undefined =>
    void onWarning(`Warning: could not check ${subjects.join(', or ')}. ${why}`);
  if (dryRun && subjects.length === 0) return undefined;
  if (!ledger) return unchecked('That takes a running ledger and a key: set LEDGER_URL and LEDGER_API_KEY.');
  try {
    const { scopes } = await currentKey(ledger);
    return await ask(
      new Inquiry(
        ledger,
        scopes.some((scope) => READING_SCOPES.includes(scope)),
        onWarning,
      ),
    );
  } catch (error) {
    if (!isLedgerError(error) && !(error instanceof ConnectionError)) throw error;
    if (dryRun) return unchecked(printable(error.message));
    if (isLedgerError(error)) throw turnedAway(error);
    throw new ImportError(`${error.message} Is it running? LEDGER_URL says where it is.`);
  }
}

/** A ledger that is not there is worth no retries, but one that is only busy is. */
async function currentKey(ledger: LedgerClient): Promise<{ scopes: readonly string[] }> {
  try {
    return await ledger.request('GET', '/v1/keys/current', { idempotent: false });
  } catch (error) {
    if (isLedgerError(error) && error.status >= 500) return ledger.request('GET', '/v1/keys/current');
    throw error;
  }
}

/** Why sending ended early. Throws `ImportError` if the ledger turned the call away before anything was written. */
export function interruptionOf(error: unknown, written: number): string {
  if (!isLedgerError(error) && !(error instanceof ConnectionError)) throw error;
  if (written === 0 && isLedgerError(error) && !error.outcomeUnknown) throw turnedAway(error);
  return printable(error.message);
}

function turnedAway({ status, message }: LedgerError): ImportError {
  return new ImportError(`the ledger answered ${status}: ${printable(message)} Check LEDGER_URL and LEDGER_API_KEY.`);
}
