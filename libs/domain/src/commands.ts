import type { AccountKind, Terms } from './account';
import type { Credits } from './credits';
import type { Instant } from './time';

/** What any entry may carry. */
export interface Notes {
  readonly reason?: string;
  readonly metadata?: Readonly<Record<string, string>>;
  readonly occurred_at?: Instant;
}

/** What a consumption paid for. */
export interface Usage {
  readonly asset_id?: string;
  readonly agent_id?: string;
  readonly agent_name?: string;
  readonly agent_type?: 'main' | 'subagent';
  readonly source?: 'web' | 'api';
  readonly provider?: string;
  readonly model?: string;
  readonly conversation_id?: string;
  readonly description?: string;
  readonly input_tokens?: number;
  readonly cached_input_tokens?: number;
  readonly output_tokens?: number;
  readonly tool_call_count?: number;
}

export interface TopUp extends Notes {
  readonly type: 'topup';
  readonly amount: Credits;
  readonly category: 'purchased' | 'promotional';
  readonly priority: number;
  readonly expires_at?: Instant;
  readonly stripe_invoice_id?: string;
}

export interface Consume extends Notes, Usage {
  readonly type: 'consume';
  readonly amount: Credits;
  readonly member_id?: string;
}

/** Has at least one of `entry_id` and `amount`. */
export interface Refund extends Notes {
  readonly type: 'refund';
  readonly entry_id?: string;
  readonly amount?: Credits;
}

export interface Adjust extends Notes {
  readonly type: 'adjustment';
  readonly delta: Credits;
}

/** Has at least one of `grant_id` and `amount`. */
export interface Expire extends Notes {
  readonly type: 'expiry';
  readonly grant_id?: string;
  readonly amount?: Credits;
}

export interface PlaceHold {
  readonly type: 'hold';
  readonly amount: Credits;
  readonly member_id?: string;
  readonly expires_at?: Instant;
}

export interface Capture extends Notes, Usage {
  readonly type: 'capture';
  readonly hold_id: string;
  readonly amount?: Credits;
}

export interface Release {
  readonly type: 'release';
  readonly hold_id: string;
}

export interface OpenAccount {
  readonly type: 'open_account';
  readonly kind: AccountKind;
  readonly external_id: string | null;
  readonly period_anchor?: Instant;
  readonly terms: Partial<Terms>;
}

export interface ChangeTerms {
  readonly type: 'change_terms';
  readonly terms: Partial<Terms>;
}

export interface Allocate {
  readonly type: 'allocate';
  readonly member_id: string;
  /** Whether someone who is not a member joins, or is refused. */
  readonly may_join: boolean;
  readonly monthly_limit?: Credits | null;
  readonly rollover_enabled?: boolean;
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
export type Command = EntryCommand | PlaceHold | Capture | Release | ChangeTerms | Allocate | RemoveMember | CatchUp;
