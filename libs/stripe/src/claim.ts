import type Stripe from 'stripe';
import { idOf } from './lines';
import type { Cause } from './sale';

/** A refund, or a dispute that has taken money. */
export interface Claim {
  readonly id: string;
  readonly payment: string | undefined;
  /** In Stripe's units, with tax. */
  readonly amount: number;
  readonly currency: string;
  /** Its money has come back: the refund failed, or the dispute was won. */
  readonly undone: boolean;
}

const CHARGEBACK = ['needs_response', 'under_review', 'appeal_needs_response', 'appeal_under_review', 'lost', 'won'];

export function claimOf(type: string, object: Stripe.Refund | Stripe.Dispute): Claim | undefined {
  const { id, amount, currency, status } = object;
  const claim = { id, amount, currency, payment: idOf(object.payment_intent) };
  if (object.object === 'refund') return { ...claim, undone: status === 'failed' || status === 'canceled' };

  // An inquiry moves no money. Nor are reinstated funds a win: a lost dispute gets back what was refunded before it.
  const tookMoney = CHARGEBACK.includes(object.status) || type === 'charge.dispute.funds_withdrawn';
  return tookMoney ? { ...claim, undone: status === 'won' } : undefined;
}

export function causeOf({ id, amount }: Pick<Claim, 'id' | 'amount'>): Cause {
  return { id, labels: { stripe_claim: id, stripe_amount: String(amount) } };
}
