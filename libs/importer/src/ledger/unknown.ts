import { listColumns } from '../file/mapping';
import { counted, grouped } from '../wording';
import type { Inquiry } from './inquiry';
import { severalAtOnce } from './several';

export const UNKNOWN = 'whether the ledger has what the rows name';
const NAMES_SHOWN = 20;

/** Those of the accounts that the ledger does not have, in their own order. */
export async function unknownAccounts(inquiry: Inquiry, accounts: Iterable<string>): Promise<Set<string>> {
  const unknown = new Set(accounts);
  await severalAtOnce(unknown, async (account) => {
    const wasRead = await inquiry.read(account, async () => {
      await inquiry.ledger.accounts.get(account);
      unknown.delete(account);
    });
    if (!wasRead) unknown.delete(account);
  });
  inquiry.warnOfUnread(UNKNOWN);
  return unknown;
}

/** A line that names what is missing, if anything is. */
export function missingLine(names: ReadonlySet<string>, noun: string, remedy: string): string[] {
  if (names.size === 0) return [];
  const more = names.size > NAMES_SHOWN ? ` and ${grouped(names.size - NAMES_SHOWN)} more` : '';
  return [`the ledger lacks ${counted(names.size, noun)}: ${listColumns([...names])}${more}. ${remedy}`];
}
