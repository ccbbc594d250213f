import type { Exact } from './cost';
import type { Credits } from './credits';
import type { Shortfall } from './funding';
import type { Draw, Grant, GrantTerms } from './grants';
import { laterPeriod, type Period } from './period';
import type { AccountKind, Terms } from './terms';
import { type Day, dayOf, type Instant } from './time';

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
  /** What has been used and not yet charged, which is less than a credit. */
  readonly fraction: Exact;
  /** The use of the day of `recorded_at`. `usedToday` tells whether that is still today. */
  readonly used_today: bigint;
  /** The latest day on which one of its consumptions occurred. */
  readonly last_used_on: Day | null;
  /** What reversed grants still owe, oldest first. Nearly always none. */
  readonly shortfalls: readonly Shortfall[];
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
  if (instant < wallet.period.end) return wallet;
  return { ...wallet, period: laterPeriod(wallet.period, wallet.period_anchor, instant, wallet.version + 1) };
}

export function usedToday(wallet: Wallet, now: Instant): bigint {
  return dayOf(wallet.recorded_at) === dayOf(now) ? wallet.used_today : 0n;
}

/** A plan grant also ends with its period, which a restart may have cut short. */
export function hasEnded(wallet: Wallet, grant: GrantTerms, moment: Instant): boolean {
  if (grant.category === 'plan' && grant.version < wallet.period.since) return true;
  return grant.expires_at !== null && grant.expires_at <= moment;
}
