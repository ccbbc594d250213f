import type { Allocation, PendingAllocation } from './allocation';
import type { Credits } from './credits';
import type { Repayment } from './debts';
import type { ENTRY_FIELDS, Given, INHERITED_FIELDS, Notes, Pricing } from './fields';
import type { Draw, GrantCategory, GrantTerms, Return, TopupCategory } from './grants';
import type { Money } from './money';
import type { Hold, SoFar } from './open-holds';
import type { Postings } from './postings';
import type { Costing } from './prices';
import type { AccountKind, WrittenTerms } from './terms';
import { type Instant, plus } from './time';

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

type Own<Type extends keyof typeof ENTRY_FIELDS> = Given<(typeof ENTRY_FIELDS)[Type]>;

/** Events record outcomes (which grants were drawn, what it cost), so a replay needs neither today's rules nor prices. */
export interface EntryDetails {
  /** A plan top-up names the version of the plan that gave it. */
  topup: Own<'topup'> & { category: TopupCategory; priority: number; plan_version?: number };
  /** What `draws` do not cover is debt, which waits behind the `debt_ahead` that the account had already. */
  consume: Own<'consume'> &
    Partial<Costing> & {
      draws: readonly Draw[];
      debt_ahead?: Credits;
      /** What restricted grants judged a capture by, where that is not its own `price` or `model`. */
      allowed_as?: string;
    };
  /** What `returns` do not cover opens a grant. `member_id` and the two `consumed` fields are the consumption's. */
  refund: Own<'refund'> & {
    consumed_at?: Instant;
    consumed_version?: number;
    member_id?: string;
    returns: readonly Return[];
  };
  /** With `entry_id` it reverses that top-up, and `paid_back` is the money that this stands for. */
  adjustment: Own<'adjustment'> & {
    draws: readonly Draw[];
    paid_back?: Money;
    /** Set where following a plan's credits through their rollovers made a difference to the reversal. */
    rolled_over?: true;
  };
  expiry: Own<'expiry'> & { draws: readonly Draw[] };
}

/** What is `carried` moves to a new plan grant with the event's id. `room` more may follow if they come back in time. */
export interface Rollover {
  carried: readonly Draw[];
  room?: Credits;
  plan_version?: number;
}

interface AboutGrant {
  grant_id: string;
  name: string | null;
  category: GrantCategory;
  remaining: Credits;
}

export interface OtherDetails {
  account_opened: {
    kind: AccountKind;
    external_id: string | null;
    period_anchor: Instant;
    terms: WrittenTerms;
    /** An account that moves in partway through a period has had its plan's `monthly_credits`, and has this many left. */
    plan_credits_left?: Credits;
    monthly_credits?: Credits;
  };
  terms_changed: { terms: WrittenTerms };
  /** A `late` one ends nothing: it adds to the last end's rollover. It is no type of its own, to stay within schema 1. */
  period_ended: Rollover & { late?: true };
  /** A period was ended early, and the next starts at `recorded_at`. */
  period_restarted: Rollover & { plan: string | null };
  debt_repaid: Repayment;
  /** A grant gives back what the reversal of its top-up, the event with version `reversal`, took from other grants. */
  draws_undone: { grant_id: string; reversal: number; returns: readonly Return[] };
  grant_changed: { grant: GrantTerms };
  grant_started: { grant_id: string };
  /** The account takes these from its plan. Its plan, daily and weekly grants all get that `only_for`. */
  plan_read: { plan_version?: number; daily_credits: Credits; weekly_credits: Credits; only_for?: readonly string[] };
  /** The daily grants end. What is `carried` moves to a new one with the event's id. */
  day_ended: { carried: readonly Draw[] };
  week_ended: { carried: readonly Draw[] };
  hold_placed: Pricing &
    Given<typeof INHERITED_FIELDS> &
    Partial<Costing> & {
      amount: Credits;
      member_id: string | null;
      expires_at: Instant;
      pins: readonly Draw[];
      so_far?: SoFar;
    };
  hold_changed: { hold: Hold };
  hold_released: { hold: Hold };
  hold_expired: { hold: Hold };
  member_allocated: {
    member_id: string;
    allocation: Allocation;
    pending: PendingAllocation | null;
    daily_limit?: Credits | null;
  };
  member_removed: { member_id: string };
  balance_low: { balance: Credits; threshold: Credits };
  balance_depleted: { balance: Credits };
  grant_used: AboutGrant & { percent: number; amount: Credits };
  grant_expiring: AboutGrant & { expires_at: Instant };
  member_used: { member_id: string; percent: number; limit: Credits; used: Credits };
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
export type EventType = LedgerEvent['type'];
export type EventOf<T extends EventType> = Extract<LedgerEvent, { type: T }>;

export function isEntry(event: LedgerEvent): event is EntryEvent {
  return 'postings' in event.data;
}

/** When an event took effect. Along an account's events this never runs backwards. */
export function effectiveAt(event: LedgerEvent): Instant {
  return event.data.due_at ?? event.recorded_at;
}

/**
 * The last instant at which all that was due had happened before the event. What falls due at the end of a period or a
 * day still belongs to it, since that end follows.
 */
export function lastInstantBefore({ recorded_at, data }: LedgerEvent): Instant {
  return data.due_at === undefined ? recorded_at : plus(data.due_at, -1);
}

/** What a consumption counts as in usage reports. One that was settled elsewhere moved no credits. */
export function consumedBy({ data }: EventOf<'consume'>): Credits {
  return data.settled_amount ?? Math.abs(data.delta);
}
