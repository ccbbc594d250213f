import type { Credits } from './credits';
import type { COMMAND_FIELDS, COUNT_FIELDS, Given, NOTE_FIELDS, PRICING_FIELDS, USAGE_FIELDS } from './fields';
import type { AccountKind, Terms } from './terms';
import type { Instant } from './time';

export type Notes = Given<typeof NOTE_FIELDS>;
export type Usage = Given<typeof USAGE_FIELDS>;
/** What decides a cost. A command has at most one of `amount`, `cost` and `price`. */
export type Pricing = Given<typeof PRICING_FIELDS & typeof COUNT_FIELDS>;

type Body<Type extends keyof typeof COMMAND_FIELDS> = { readonly type: Type } & Given<(typeof COMMAND_FIELDS)[Type]>;

export interface TopUp extends Body<'topup'> {
  readonly amount: Credits;
  readonly category: 'purchased' | 'promotional';
  readonly priority: number;
}

export interface Consume extends Body<'consume'> {
  readonly member_id?: string;
}

/** Has at least one of `entry_id` and `amount`. */
export type Refund = Body<'refund'>;

/** Has at least one of `entry_id` and `delta`. With `entry_id` it reverses that top-up. */
export type Adjust = Body<'adjustment'>;

/** Has at least one of `grant_id` and `amount`. */
export type Expire = Body<'expiry'>;

export interface PlaceHold extends Body<'hold'> {
  readonly member_id?: string;
}

export interface Capture extends Body<'capture'> {
  readonly hold_id: string;
}

export interface Release {
  readonly type: 'release';
  readonly hold_id: string;
}

/** A field left out keeps its value. */
export type TermChanges = Partial<Omit<Terms, 'pending_plan'>>;

export interface OpenAccount {
  readonly type: 'open_account';
  readonly kind: AccountKind;
  readonly external_id: string | null;
  readonly period_anchor?: Instant;
  readonly terms: TermChanges;
  readonly plan_credits_left?: Credits;
}

export interface ChangeTerms {
  readonly type: 'change_terms';
  readonly terms: TermChanges;
  /** When a change of plan applies. The other terms always apply now. */
  readonly effective?: 'now' | 'next_period';
}

export interface RestartPeriod {
  readonly type: 'restart_period';
  /** Null drops the plan. Left out, the pending plan applies, or else the present one stays. */
  readonly plan?: string | null;
}

export interface ChangeGrant {
  readonly type: 'change_grant';
  readonly grant_id: string;
  readonly expires_at: Instant | null;
}

export interface Allocate {
  readonly type: 'allocate';
  readonly member_id: string;
  /** Whether someone who is not a member joins, or is refused. */
  readonly may_join: boolean;
  readonly monthly_limit?: Credits | null;
  readonly rollover_enabled?: boolean;
  /** Always applies at once. */
  readonly daily_limit?: Credits | null;
  readonly effective: 'now' | 'next_period' | 'next_period_if_capped';
}

export interface RemoveMember {
  readonly type: 'remove_member';
  readonly member_id: string;
}

/** Asks for nothing but what every command gets first: whatever time has made due. */
export interface CatchUp {
  readonly type: 'catch_up';
}

export type EntryCommand = TopUp | Consume | Refund | Adjust | Expire;

/** A command for an account that exists. */
export type Command =
  | EntryCommand
  | PlaceHold
  | Capture
  | Release
  | ChangeTerms
  | RestartPeriod
  | ChangeGrant
  | Allocate
  | RemoveMember
  | CatchUp;
