import type { Credits } from './credits';
import type { Draw, Grant } from './grants';
import { type Period, periodAt } from './period';
import type { Instant } from './time';

export type AccountKind = 'user' | 'organization';

export interface AutoReplenish {
  readonly threshold: Credits;
  readonly amount: Credits;
  readonly max_per_period: number;
}

export interface Terms {
  readonly plan: string | null;
  readonly overdraft_limit: Credits;
  readonly low_balance_threshold: Credits | null;
  readonly auto_replenish: AutoReplenish | null;
}

export interface Hold {
  readonly id: string;
  /** The version of the event that placed it. */
  readonly version: number;
  readonly member_id: string | null;
  readonly amount: Credits;
  /** The credits it pins. They fall short of `amount` by what it reserves of the overdraft. */
  readonly pins: readonly Draw[];
  readonly placed_by: string;
  readonly expires_at: Instant;
  readonly created_at: Instant;
}

/** An account's figures: all that a read of its balance needs. */
export interface Wallet {
  readonly id: string;
  readonly kind: AccountKind;
  readonly period_anchor: Instant;
  readonly terms: Terms;
  /** How many events the account has, and when the last was recorded. */
  readonly version: number;
  readonly recorded_at: Instant;
  /** How many of those events are entries. */
  readonly sequence: number;
  /** Always what is left in the grants, less the debt. */
  readonly balance: Credits;
  readonly held: Credits;
  readonly debt: Credits;
  readonly period: Period;
}

/** All that decides whether an account may spend, but for its members, who are looked up one at a time. */
export interface Account extends Wallet {
  /** Those with credits left, in burn order. */
  readonly grants: readonly Grant[];
  /** Those still open, soonest to lapse first. */
  readonly holds: readonly Hold[];
}

export function available(wallet: Wallet): Credits {
  return wallet.balance - wallet.held;
}

/** A period's end that moves no credits leaves no event, so an idle account may still show a period long past. */
export function inPeriodAt<W extends Wallet>(wallet: W, instant: Instant): W {
  return instant < wallet.period.end ? wallet : { ...wallet, period: periodAt(wallet.period_anchor, instant) };
}
