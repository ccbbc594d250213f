import type { Credits } from './credits';
import type { Draw } from './grants';

/**
 * How one spend has been covered so far. Debts are repaid oldest first, but an account keeps only their sum, so that a
 * top-up costs the same however many there are. Whose debt a repayment went to is worked out when someone asks.
 */
export interface Funding {
  /** Of the event that spent. */
  readonly version: number;
  /** What it drew at once, and then what repaid its debt, in order. */
  readonly draws: readonly Draw[];
  /** What is still owed of it. */
  readonly owed: Credits;
  /** What is still owed of older debts. */
  readonly ahead: Credits;
}

/** What a grant lacked when its top-up was reversed, and how that was covered. */
export interface Shortfall extends Funding {
  readonly grant_id: string;
}
