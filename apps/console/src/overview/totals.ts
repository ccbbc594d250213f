import { type Figure, sum } from '../format/figures';

interface LedgerAccount {
  name: string;
  debits: Figure;
  credits: Figure;
}

/** outstanding = issued + refunded + adjusted − consumed − expired − reversed */
export type Totals = Record<
  'outstanding' | 'issued' | 'refunded' | 'adjusted' | 'consumed' | 'expired' | 'reversed',
  bigint
>;

export function totalsOf(trialBalance: readonly LedgerAccount[]): Totals {
  const netDebit = (kind: string): bigint =>
    sum(
      trialBalance
        .filter(({ name }) => name.split(':')[0] === kind)
        .map(({ debits, credits }) => BigInt(debits) - BigInt(credits)),
    );
  return {
    outstanding: -netDebit('wallets'),
    issued: netDebit('issued'),
    refunded: netDebit('refunded'),
    adjusted: netDebit('adjustments'),
    consumed: -netDebit('consumed'),
    expired: -netDebit('expired'),
    reversed: -netDebit('reversed'),
  };
}
