import { type Allotments, isCycle } from './allotments';
import type { Exact } from './cost';
import type { Credits } from './credits';
import type { Fundings } from './debts';
import type { GrantTerms } from './grants';
import type { LiveGrants } from './live-grants';
import type { OpenHolds } from './open-holds';
import { laterPeriod, type Period } from './period';
import type { AccountKind, Terms } from './terms';
import { type Day, dayOf, type Instant } from './time';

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
  /** The credits of grants that have not started, and the free credits of restricted ones that have. */
  readonly scheduled: Credits;
  readonly restricted: Credits;
  /** What has been used and not yet charged, which is less than a credit. */
  readonly fraction: Exact;
  /** The use of the day of `recorded_at`. `usedToday` tells whether that is still today. */
  readonly used_today: bigint;
  /** The latest day on which one of its consumptions occurred. */
  readonly last_used_on: Day | null;
  readonly period: Period;
  /** Null until a plan has given daily, weekly or restricted credits. */
  readonly allotments: Allotments | null;
  /** With an alert on grants' ends: the warnings up to and including this instant are past. */
  readonly warned_until: Instant | null;
}

/** All that decides whether an account may spend, but for its members, who are looked up one at a time. */
export interface Account extends Wallet {
  readonly grants: LiveGrants;
  readonly holds: OpenHolds;
  /** What grants lacked when their top-ups were reversed, and still owe. Nearly always none. */
  readonly shortfalls: Fundings;
}

export function available(wallet: Wallet): Credits {
  return wallet.balance - wallet.held - wallet.scheduled;
}

/** A period's end that moves no credits leaves no event, so an idle account may still show a period long past. */
export function inPeriodAt<W extends Wallet>(wallet: W, instant: Instant): W {
  if (instant < wallet.period.end) return wallet;
  return { ...wallet, period: laterPeriod(wallet.period, wallet.period_anchor, instant, wallet.version + 1) };
}

export function usedToday(wallet: Wallet, now: Instant): bigint {
  return dayOf(wallet.recorded_at) === dayOf(now) ? wallet.used_today : 0n;
}

/** A plan grant also ends with its period, which a restart may have cut short. A daily one ends with its day. */
export function hasEnded(wallet: Wallet, grant: GrantTerms, moment: Instant): boolean {
  if (grant.category === 'plan' && grant.version < wallet.period.since) return true;
  if (isCycle(grant.category)) return grant.version < (wallet.allotments?.[grant.category]?.since ?? 0);
  return grant.expires_at !== null && grant.expires_at <= moment;
}
