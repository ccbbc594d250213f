import { ADA } from './every-event';
import { frozenEvents, rehashed } from './journal';

/** Ada's first consumption in the frozen export: 250 credits, with later events of hers and of others after it. */
export const VICTIM = frozenEvents().find((event) => event.account_id === ADA && event.type === 'consume');

/** The frozen export with one event edited, and every hash as it was. */
export function edited(edit: (event: any) => void, position = VICTIM.position): any[] {
  const events = frozenEvents();
  edit(events[position - 1]);
  return events;
}

/** Edits that break a rule, so that recomputing the hashes does not hide them. */
export const RULE_BREAKS: [name: string, edit: (event: any) => void, reason: RegExp][] = [
  [
    'unbalanced postings',
    ({ data }) => (data.postings[1].amount = 25),
    /unbalanced: debits of 250 against credits of 25/,
  ],
  [
    'postings for another amount',
    ({ data }) => data.postings.forEach((one: any) => (one.amount = 25)),
    /postings move 25, but its delta is -250/,
  ],
  [
    'postings to another ledger account',
    ({ data }) => (data.postings[1].ledger_account = 'expired'),
    /must debit wallet:\S+ and credit consumed/,
  ],
  ["postings to another's wallet", ({ data }) => (data.postings[0].ledger_account = 'wallet:x'), /must debit wallet:0/],
  [
    'postings the wrong way round',
    ({ data }) => ([data.postings[0].side, data.postings[1].side] = ['credit', 'debit']),
    /must debit/,
  ],
  [
    'a third posting',
    ({ data }) => data.postings.push({ ledger_account: 'expired', side: 'debit', amount: 0 }),
    /must debit/,
  ],
  ['no postings', ({ data }) => delete data.postings, /postings are malformed/],
  ['a consumption that adds credits', ({ data }) => (data.delta = 250), /250 does not fit the type consume/],
  [
    'a wrong balance',
    ({ data }) => (data.balance_after += 1),
    /balance_after is 1001, but the account's deltas add up to 1000/,
  ],
  ['a gap in the sequence', ({ data }) => (data.sequence += 1), /sequence 5 where 4 is due/],
  ['credits moved by what is no entry', (event) => (event.type = 'debt_repaid'), /debt_repaid is not a type of entry/],
  ['a second opening', (event) => (event.type = 'account_opened'), /opens the account a second time/],
  ['time running backwards', (event) => (event.recorded_at = '2020-01-01T00:00:00.000Z'), /recorded_at/],
];

/** A history that obeys every rule, in which Ada's consumption was for another model. */
export const rewritten = (): any[] => rehashed(edited(({ data }) => (data.model = 'small')));
