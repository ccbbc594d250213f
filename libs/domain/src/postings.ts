import type { Credits } from './credits';
import type { TopupCategory } from './grants';

/** The ledger's own side of an entry. The other side is always the account's wallet. */
export type SystemAccount =
  `issued:${TopupCategory}` | 'consumed' | 'refunded' | 'adjustments' | 'reversed' | 'expired';

export interface Posting {
  readonly ledger_account: string;
  readonly side: 'debit' | 'credit';
  readonly amount: Credits;
}

export type Postings = readonly [debit: Posting, credit: Posting];

/** One amount serves both sides, so an entry cannot be out of balance. */
export function transfer(debit: string, credit: string, amount: Credits): Postings {
  return [
    { ledger_account: debit, side: 'debit', amount },
    { ledger_account: credit, side: 'credit', amount },
  ];
}

export function walletOf(accountId: string): string {
  return `wallet:${accountId}`;
}

/** A wallet is what the company owes its customer, so a credit raises it. */
export function postingsFor(accountId: string, other: SystemAccount, delta: Credits): Postings {
  const wallet = walletOf(accountId);
  return delta > 0 ? transfer(other, wallet, delta) : transfer(wallet, other, Math.abs(delta));
}
