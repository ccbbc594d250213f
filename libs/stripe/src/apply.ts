import type Stripe from 'stripe';
import { bookCheckout, claimCheckout } from './checkout';
import { type Claim, claimOf } from './claim';
import type { LedgerClient } from './client';
import { bookInvoice, givesNothing, isWhole } from './invoice';
import { idOf } from './lines';
import { type Settings, settingsOf, type StripeClient, type StripeEvent, type StripeOptions } from './options';
import { BOOKED, ignored, type Outcome, tooEarly, unbookable } from './outcome';
import { Sale } from './sale';
import { claimInvoice } from './take-back';

/**
 * Brings the ledger in line with one of Stripe's events, whose signature the caller has checked. Events may come twice,
 * late, in any order and to several callers at once. If it throws, have Stripe send the event again.
 */
export async function applyStripeEvent(
  ledger: LedgerClient,
  event: StripeEvent,
  options: StripeOptions = {},
): Promise<Outcome> {
  const settings = settingsOf(options);
  if (!event.data?.object) throw unbookable('The event has no data.object. Send snapshot events, not thin ones.');
  const { type, data } = event as Stripe.Event;

  if (type === 'checkout.session.completed' || type === 'checkout.session.async_payment_succeeded') {
    return bookCheckout(ledger, data.object);
  }
  if (type === 'invoice.paid' || type === 'invoice.payment_succeeded') {
    const { id, status } = data.object;
    return status === 'paid' ? bookInvoice(ledger, data.object, settings) : ignored(`${id} is not paid.`);
  }
  if (isRefundOrDispute(data.object)) {
    const claim = claimOf(type, data.object);
    return claim ? bookClaim(ledger, claim, settings) : ignored(`${data.object.id} has taken no money.`);
  }
  return ignored(`${type} moves no credits.`);
}

function isRefundOrDispute(object: object): object is Stripe.Refund | Stripe.Dispute {
  return 'object' in object && (object.object === 'refund' || object.object === 'dispute');
}

async function bookClaim(ledger: LedgerClient, claim: Claim, settings: Settings): Promise<Outcome> {
  const { payment } = claim;
  if (!payment) return ignored(`${claim.id} has no PaymentIntent, so its charge bought no credits.`);

  const checkout = await new Sale(ledger, payment).read();
  const [purchase] = checkout.topUps;
  if (purchase) {
    checkCurrency(checkout, claim);
    await claimCheckout(checkout, purchase, claim);
    return BOOKED;
  }

  const { stripe, prices } = settings;
  const invoice = stripe && (await invoicePaidBy(stripe, payment));
  if (!invoice) {
    const hint = !stripe && prices.size > 0 ? ' If it paid an invoice, give options.stripe, to ask which.' : '';
    throw tooEarly(`${payment} has no top-up yet.${hint}`);
  }

  const sale = await new Sale(ledger, invoice).read();
  if (isWhole(sale)) {
    checkCurrency(sale, claim);
    await claimInvoice(sale, claim);
    return BOOKED;
  }

  if (await givesNothing(invoice, settings)) return ignored(`${invoice}, which ${payment} paid, gives no credits.`);
  throw tooEarly(`${invoice}, which ${payment} paid, has no top-up yet.`);
}

/** Neither a refund nor a dispute names its invoice, and an invoice does not name its payment. */
async function invoicePaidBy(stripe: StripeClient, payment_intent: string): Promise<string | undefined> {
  const invoices = new Set<string | undefined>();
  for await (const row of stripe.invoicePayments.list({ payment: { type: 'payment_intent', payment_intent } })) {
    const { status, invoice } = row as Stripe.InvoicePayment;
    if (status !== 'canceled') invoices.add(idOf(invoice));
  }
  if (invoices.size > 1) {
    throw unbookable(
      `${payment_intent} paid ${[...invoices].join(' and ')}, and Stripe does not say which is claimed.`,
    );
  }
  return [...invoices][0];
}

function checkCurrency({ topUps }: Sale, { id, currency }: Claim): void {
  if (currency.toUpperCase() !== topUps[0]?.paid?.currency) {
    throw unbookable(`${id} is not in the currency of its payment.`);
  }
}
