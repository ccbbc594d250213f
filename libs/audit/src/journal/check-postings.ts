import { type EntryEvent, type EntryType, type Posting, postingsFor, type SystemAccount } from '@app/domain';
import { shown } from '../fault';

/** The signs that an entry's delta may have. Only a consumption may be free. */
const SIGNS: Record<EntryType, readonly number[]> = {
  topup: [1],
  consume: [-1, 0],
  refund: [1],
  adjustment: [1, -1],
  expiry: [-1],
};

const CATEGORIES = ['purchased', 'promotional', 'plan', 'replenish'];

/** Why an entry's postings are not the two that its type and delta call for, if they are not. */
export function postingsFault(event: EntryEvent): string | undefined {
  const { delta } = event.data;
  const postings: unknown = event.data.postings;
  if (!Array.isArray(postings) || !postings.every(isPosting)) return 'its postings are malformed';

  const [debits, credits] = [sum(postings, 'debit'), sum(postings, 'credit')];
  if (debits !== credits) return `its postings are unbalanced: debits of ${debits} against credits of ${credits}`;
  if (debits !== Math.abs(delta)) return `its postings move ${debits}, but its delta is ${delta}`;
  if (!SIGNS[event.type].includes(Math.sign(delta))) return `a delta of ${delta} does not fit the type ${event.type}`;
  if (event.type === 'topup' && !CATEGORIES.includes(event.data.category)) {
    return `its category ${shown(event.data.category)} is unknown`;
  }

  const due = postingsFor(event.account_id, otherSide(event), delta);
  const isDue = ({ side, ledger_account }: Posting, index: number): boolean =>
    side === due[index]?.side && ledger_account === due[index].ledger_account;
  if (postings.length === due.length && postings.every(isDue)) return undefined;
  return `its postings must debit ${due[0].ledger_account} and credit ${due[1].ledger_account}, and do not`;
}

function isPosting(value: unknown): value is Posting {
  return Number.isSafeInteger((value as Partial<Posting> | null)?.amount);
}

function sum(postings: readonly Posting[], side: Posting['side']): number {
  return postings.reduce((total, posting) => total + (posting.side === side ? posting.amount : 0), 0);
}

function otherSide(event: EntryEvent): SystemAccount {
  switch (event.type) {
    case 'topup':
      return `issued:${event.data.category}`;
    case 'consume':
      return 'consumed';
    case 'refund':
      return 'refunded';
    case 'adjustment':
      return event.data.entry_id === undefined ? 'adjustments' : 'reversed';
    case 'expiry':
      return 'expired';
  }
}
