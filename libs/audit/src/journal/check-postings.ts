import type { EntryEvent, EntryType, EventOf, LedgerEvent, Posting } from '@app/domain';
import { shown } from '../fault';

interface Booking<Event extends EntryEvent> {
  /** Those that its delta may have. */
  readonly signs: readonly number[];
  /** The ledger's own account, opposite the wallet. */
  otherSide(data: Event['data']): string;
}

/** The chart of accounts. Only a consumption may be free. */
const CHART: { readonly [Type in EntryType]: Booking<EventOf<Type>> } = {
  topup: { signs: [1], otherSide: ({ category }) => `issued:${category}` },
  consume: { signs: [-1, 0], otherSide: () => 'consumed' },
  refund: { signs: [1], otherSide: () => 'refunded' },
  adjustment: { signs: [1, -1], otherSide: ({ entry_id }) => (entry_id === undefined ? 'adjustments' : 'reversed') },
  expiry: { signs: [-1], otherSide: () => 'expired' },
};

const CATEGORIES = ['purchased', 'promotional', 'subscription', 'plan', 'weekly', 'daily', 'replenish'];

export function hasEntryType<E extends LedgerEvent>(event: E): event is E & EntryEvent {
  return Object.hasOwn(CHART, event.type);
}

/** Why an entry's postings are not the two that its type and delta call for, if they are not. */
export function postingsFault(event: EntryEvent): string | undefined {
  const { delta } = event.data;
  const postings: unknown = event.data.postings;
  if (!Array.isArray(postings) || !postings.every(isPosting)) return 'its postings are malformed';

  const [debits, credits] = [sum(postings, 'debit'), sum(postings, 'credit')];
  if (debits !== credits) return `its postings are unbalanced: debits of ${debits} against credits of ${credits}`;
  if (debits !== Math.abs(delta)) return `its postings move ${debits}, but its delta is ${delta}`;
  const booking: Booking<EntryEvent> = CHART[event.type];
  if (!booking.signs.includes(Math.sign(delta))) return `a delta of ${delta} does not fit the type ${event.type}`;
  if (event.type === 'topup' && !CATEGORIES.includes(event.data.category)) {
    return `its category ${shown(event.data.category)} is unknown`;
  }

  const [wallet, other] = [`wallet:${event.account_id}`, booking.otherSide(event.data)];
  const due = delta > 0 ? { debit: other, credit: wallet } : { debit: wallet, credit: other };
  const isDue = (at: number, side: Posting['side']): boolean =>
    postings[at]?.side === side && postings[at].ledger_account === due[side];
  if (postings.length === 2 && isDue(0, 'debit') && isDue(1, 'credit')) return undefined;
  return `its postings must debit ${due.debit} and credit ${due.credit}, and do not`;
}

function isPosting(value: unknown): value is Posting {
  return Number.isSafeInteger((value as Partial<Posting> | null)?.amount);
}

function sum(postings: readonly Posting[], side: Posting['side']): number {
  return postings.reduce((total, posting) => total + (posting.side === side ? posting.amount : 0), 0);
}
