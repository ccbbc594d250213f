import type { Credits } from './credits';
import type { Instant } from './time';

export type RefusalCode =
  | 'validation_failed'
  | 'insufficient_credits'
  | 'member_limit_reached'
  | 'daily_limit_reached'
  | 'forbidden'
  | 'not_found'
  | 'account_exists'
  | 'balance_limit'
  | 'refund_exceeds_consumption'
  | 'nothing_to_expire'
  | 'hold_closed'
  | 'invoice_conflict'
  | 'not_a_member'
  | 'account_frozen'
  | 'account_closed'
  | 'reversal_exceeds_topup'
  | 'grant_ended'
  | 'unpriced'
  | 'too_many'
  | 'clock_backwards'
  | 'version_conflict'
  | 'idempotency_key_reused'
  | 'unavailable'
  | 'internal_error';

/** Why a command was not carried out. It is a value, not an exception: refusing is ordinary work. */
export interface Refusal {
  readonly code: RefusalCode;
  readonly detail: string;
  readonly available?: Credits;
  readonly required?: Credits;
  readonly resets_at?: Instant;
  readonly errors?: readonly { readonly field: string; readonly message: string }[];
}

export function refuse(
  code: RefusalCode,
  detail: string,
  figures?: Pick<Refusal, 'available' | 'required' | 'resets_at'>,
): Refusal {
  return { code, detail, ...figures };
}

export function invalid(field: string, problem: string): Refusal {
  const message = `${field} ${problem}`;
  return { code: 'validation_failed', detail: message, errors: [{ field, message }] };
}

export function isRefusal(outcome: object | bigint | undefined): outcome is Refusal {
  return typeof outcome === 'object' && 'code' in outcome;
}
