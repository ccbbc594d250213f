// A pack of credits that is bought through Checkout, and the claims on its payment.
import type Stripe from 'stripe';
import { causeOf, type Claim } from './claim';
import type { Entry, LedgerClient } from './client';
import { idOf } from './lines';
import { inMinorUnits, shareDown, sum } from './money';
import { BOOKED, ignored, type Outcome, unbookable } from './outcome';
import type { Sale } from './sale';

/** A claim as its entries remember it. */
interface Taken {
  readonly id: string;
  readonly amount: number;
  readonly credits: number;
  readonly worth: number;
  readonly givenBack: boolean;
}

export async function bookCheckout(ledger: LedgerClient, session: Stripe.Checkout.Session): Promise<Outcome> {
  const { id, mode, metadata, payment_status, amount_total, total_details, currency } = session;
  if (mode !== 'payment' || !metadata?.credits) return ignored(`${id} sells no pack of credits.`);
  // A bank transfer is still unpaid when its session completes. A coupon for the whole price needs no payment.
  if (payment_status !== 'paid' && payment_status !== 'no_payment_required') return ignored(`${id} is not paid.`);
  if (!session.client_reference_id) throw unbookable(`${id} names no account in client_reference_id.`);
  if (amount_total === null || currency === null) throw unbookable(`${id} has no amount_total or no currency.`);
  const credits = Number(metadata.credits);
  if (!Number.isInteger(credits) || credits < 1)
    throw unbookable(`metadata.credits of ${id} is not a number of credits.`);

  await ledger.topUp(session.client_reference_id, {
    amount: credits,
    paid: { amount: inMinorUnits(amount_total - (total_details?.amount_tax ?? 0), currency), currency },
    payment_id: idOf(session.payment_intent) ?? id, // The ledger tops up once for each payment_id.
    // Refunds and disputes include tax, so their share is of this figure.
    metadata: { stripe_total: String(amount_total) },
  });
  return BOOKED;
}

/** A claim that is first heard of when it is undone is still taken and given back, so its earlier events find it done. */
export function claimCheckout(sale: Sale, purchase: Entry, claim: Claim): Promise<void> {
  return sale.settle(async () => {
    const claims = claimsOn(sale);
    const open = claims.filter(({ givenBack }) => !givenBack);
    const due = (more: number): number =>
      shareOf(purchase, sum(open, ({ amount }) => amount) + more) - sum(open, ({ credits }) => credits);
    const known = claims.find(({ id }) => id === claim.id);

    // At least one credit, because a claim is remembered by its entries alone.
    if (!known) return sale.reverse(sale.topUps, Math.max(1, due(claim.amount)), causeOf(claim));
    if (claim.undone && !known.givenBack) return sale.giveBack(purchase, known.credits, known.worth, causeOf(known));
    // A share can be spread over several top-ups, or have waited for credits that another claim has now given back.
    const last = open.at(-1);
    return last !== undefined && due(0) > 0 && sale.reverse(sale.topUps, due(0), causeOf(last));
  });
}

/** The credits that this much money bought. Taken over all open claims, so that three thirds are the whole. */
function shareOf({ delta, metadata }: Entry, money: number): number {
  return Math.min(delta, shareDown(delta, money, Number(metadata.stripe_total)));
}

function claimsOn(sale: Sale): Taken[] {
  const claims = new Map<string, Taken>();
  for (const { labels, credits, worth } of sale.topUps.flatMap((topUp) => sale.reversalsOf(topUp))) {
    const id = String(labels.stripe_claim);
    const before = claims.get(id);
    claims.set(id, {
      id,
      amount: Number(labels.stripe_amount),
      credits: credits + (before?.credits ?? 0),
      worth: worth + (before?.worth ?? 0),
      givenBack: sale.topUps.some(({ metadata }) => metadata.stripe_claim === id),
    });
  }
  return [...claims.values()];
}
