import type { AccountKind, Hold, Terms } from './account';
import type { Allocation, PendingAllocation } from './allocation';
import type { Notes, Usage } from './commands';
import type { Credits } from './credits';
import type { Draw, GrantTerms, TopupCategory } from './grants';
import type { Postings } from './postings';
import type { Instant } from './time';

/** Stamped on every event. Stored events never change, so a new shape takes a new number and `evolve` keeps the old. */
export const EVENT_SCHEMA = 1;

export const SYSTEM = 'system';

/** Who asked for an event, and what lets a retry find it. */
export interface Origin {
  readonly actor: string;
  readonly idempotency_key?: string;
  readonly idempotency_space?: string;
  readonly fingerprint?: string;
}

export interface Stamp extends Origin {
  readonly schema: number;
  /** Set on what time brought about: when it took effect, which may be long before it was recorded. */
  readonly due_at?: Instant;
}

export interface Movement {
  readonly sequence: number;
  readonly delta: Credits;
  readonly balance_after: Credits;
  readonly postings: Postings;
  readonly occurred_at: Instant;
}

/** Credits going back to a grant, with its terms, because a grant that ran dry is no longer part of the account. */
export interface Return {
  readonly grant: GrantTerms;
  readonly amount: Credits;
}

/** Events record outcomes (which grants were drawn), so a replay gives the same state after the rules change. */
export interface EntryDetails {
  topup: { category: TopupCategory; priority: number; expires_at?: Instant; stripe_invoice_id?: string };
  /** What `draws` do not cover is debt. */
  consume: Usage & { member_id?: string; hold_id?: string; draws: readonly Draw[] };
  /** What `returns` do not cover opens a grant. `consumed_at` and `member_id` are the consumption's. */
  refund: { entry_id?: string; consumed_at?: Instant; member_id?: string; returns: readonly Return[] };
  adjustment: { draws: readonly Draw[] };
  expiry: { grant_id?: string; draws: readonly Draw[] };
}

export interface OtherDetails {
  account_opened: { kind: AccountKind; external_id: string | null; period_anchor: Instant; terms: Terms };
  terms_changed: { terms: Terms };
  /** What is `carried` moves to a new plan grant, which has this event's id. */
  period_ended: { carried: readonly Draw[] };
  debt_repaid: { draws: readonly Draw[] };
  hold_placed: { amount: Credits; member_id: string | null; expires_at: Instant; pins: readonly Draw[] };
  hold_released: { hold: Hold };
  hold_expired: { hold: Hold };
  member_allocated: { member_id: string; allocation: Allocation; pending: PendingAllocation | null };
  member_removed: { member_id: string };
  balance_low: { balance: Credits; threshold: Credits };
  balance_depleted: { balance: Credits };
}

export type EntryType = keyof EntryDetails;
export const ENTRY_TYPES: readonly EntryType[] = ['topup', 'consume', 'refund', 'adjustment', 'expiry'];

interface Envelope<Type, Data> {
  readonly account_id: string;
  readonly version: number;
  readonly id: string;
  readonly type: Type;
  readonly recorded_at: Instant;
  readonly data: Readonly<Data> & Stamp;
}

export type EntryEvent = { [T in EntryType]: Envelope<T, EntryDetails[T] & Notes & Movement> }[EntryType];
type OtherEvent = { [T in keyof OtherDetails]: Envelope<T, OtherDetails[T]> }[keyof OtherDetails];

export type LedgerEvent = EntryEvent | OtherEvent;
export type EventOf<T extends LedgerEvent['type']> = Extract<LedgerEvent, { type: T }>;

export function isEntry(event: LedgerEvent): event is EntryEvent {
  return 'postings' in event.data;
}

/** When an event took effect. Along an account's events this never runs backwards. */
export function effectiveAt(event: LedgerEvent): Instant {
  return event.data.due_at ?? event.recorded_at;
}
