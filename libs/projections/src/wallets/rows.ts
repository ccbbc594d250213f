import type { Instant, Period, Terms, Wallet } from '@app/domain';
import type { Owned } from '../owned';

export type TermsRow = Owned<Pick<Wallet, 'kind' | 'period_anchor'> & Terms>;

/** The hash is written in hex, and read as bytes. */
export type WalletRow<Hash> = Owned<
  Pick<Wallet, 'version' | 'recorded_at' | 'sequence' | 'balance' | 'held' | 'debt'> &
    Omit<Period, 'start' | 'end'> & {
      readonly period_start: Instant;
      readonly period_end: Instant;
      readonly due_at: Instant | null;
      readonly hash: Hash;
    }
>;
