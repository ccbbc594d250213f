import type { Account } from './state';

/** What the random sequences have to run into, for their agreement with the service to mean anything. */
export const OUTCOMES = [
  'validation_failed',
  'insufficient_credits',
  'member_limit_reached',
  'not_found',
  'balance_limit',
  'refund_exceeds_consumption',
  'nothing_to_expire',
  'hold_closed',
  'invoice_conflict',
  'not_a_member',
  'idempotency_key_reused',
  'replay by key',
  'replay by invoice',
  'debt',
  'debt repaid',
  'refund of a debt',
  'refund into an ended grant',
  'refund from an earlier period',
  'grant expired',
  'hold expired',
  'hold into the overdraft',
  'freed after its grant ended',
  'capture of less',
  'capture of the same',
  'capture of more',
  'refill',
  'rollover',
  'rollover beyond the limit',
  'change of plan within a period',
  'period ending in a short month',
  'several things due at one instant',
  'clock stopped exactly when something is due',
  'replenishment',
  'replenishments used up',
  'member rejoined',
  'allowance carried',
  'pending allocation applied',
] as const;

export type Outcome = (typeof OUTCOMES)[number];

export function reach(account: Account, outcome: Outcome): void {
  account.world.reached.add(outcome);
}
