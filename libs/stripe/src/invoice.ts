import type Stripe from 'stripe';
import { type Allotment, allotmentsOf, type Sold, sortLines, trialCreditsOf, type Unused } from './allot';
import type { LedgerClient } from './client';
import { idOf, type Line, readLines } from './lines';
import { sum } from './money';
import type { Settings } from './options';
import { BOOKED, ignored, type Outcome, tooEarly, unbookable } from './outcome';
import { instantOf, type Period, plusMonths } from './periods';
import { type Labels, Sale, type TopUp } from './sale';
import { monthsOf, reverseUnused } from './take-back';

interface Booking extends Settings {
  readonly ledger: LedgerClient;
  readonly invoice: Stripe.Invoice;
  readonly account: string;
  readonly subscription: string;
}

export async function bookInvoice(ledger: LedgerClient, invoice: Stripe.Invoice, settings: Settings): Promise<Outcome> {
  const lines = await readLines(invoice, settings);
  if (lines.length === 0) return ignored(`${invoice.id} bills nothing at a price in options.prices.`);

  const details = invoice.parent?.subscription_details;
  const [subscription, account] = [idOf(details?.subscription), details?.metadata?.account];
  if (!subscription) throw unbookable(`${invoice.id} has a price that gives credits, but is not a subscription's.`);
  if (!account) throw unbookable(`${subscription} named no account in metadata.account when ${invoice.id} was made.`);

  const booking = { ...settings, ledger, invoice, account, subscription };
  const { trials, sold, unused } = sortLines(lines);
  for (const time of unused) if (time.invoice !== invoice.id) await checkCredited(booking, time);

  await giveTrial(booking, trials);
  // The new credits come first, so that they make up for old ones that were spent.
  await give(booking, sold, invoice.total + sum(unused, ({ deducted }) => deducted));
  for (const time of unused) await reverseUnused(await new Sale(ledger, time.invoice).read(), time);
  return BOOKED;
}

/** Whether all of an invoice's top-ups are in. */
export function isWhole(sale: Sale): boolean {
  return sale.topUps.some(({ metadata }) => metadata.stripe_last);
}

/** Whether Stripe shows that an invoice will never have a top-up, so that nothing need wait for one. */
export async function givesNothing(id: string, settings: Settings): Promise<boolean> {
  const invoice = (await settings.stripe?.invoices.retrieve(id)) as Stripe.Invoice | undefined;
  // A checkout can have an invoice too, whose credits come with its session.
  if (!invoice || invoice.parent === null) return false;
  if (invoice.status === 'void') return true;
  const { sold } = sortLines(await readLines(invoice, settings));
  return sold.every((each) => allotmentsOf(each, each.line, invoice.currency).length === 0);
}

async function checkCredited(booking: Booking, { id, invoice }: Unused): Promise<void> {
  if (isWhole(await new Sale(booking.ledger, invoice).read()) || (await givesNothing(invoice, booking))) return;
  throw tooEarly(`${id} credits time of ${invoice}, which has no top-up yet.`);
}

/** `total` is what the invoice's own lines cost, with tax. A refund's share is of that figure. */
async function give(booking: Booking, sold: readonly Sold[], total: number): Promise<void> {
  const { ledger, invoice, account, subscription } = booking;
  const planned: { line: Line; start: number; topUp: TopUp }[] = [];
  for (const each of sold) {
    const { line } = each;
    const billing = line.kind === 'time' ? line : await billingPeriodOf(booking, line);
    const allotments = allotmentsOf(each, billing, invoice.currency);
    for (const allotment of allotments) {
      const topUp = topUpOf(booking, line, allotment, allotment === allotments.at(-1), {
        stripe_total: String(total),
        stripe_subscription: subscription,
        stripe_period_start: String(billing.start),
        stripe_period_end: String(billing.end),
      });
      planned.push({ line, start: allotment.start, topUp });
    }
  }

  const sale = await new Sale(ledger, invoice.id, account).read();
  const givenUntil = ({ id }: Line): number => Number(monthsOf(sale, id).at(-1)?.metadata.stripe_end ?? 0);
  await sale.settle(async () => {
    const [next, ...rest] = planned.filter(({ line, start }) => start >= givenUntil(line));
    if (!next) return false;
    const metadata = { ...next.topUp.metadata, ...(rest.length === 0 && { stripe_last: 'true' }) };
    return sale.topUp({ ...next.topUp, payment_id: nextPaymentId(sale), metadata });
  });
}

/** Stripe bills a trial again at each change of price. The trial then rises to the largest, and gives no more. */
async function giveTrial(booking: Booking, trials: readonly Line[]): Promise<void> {
  const { ledger, account, subscription } = booking;
  for (const end of new Set(trials.map((line) => line.end))) {
    const lines = trials.filter((line) => line.end === end && trialCreditsOf(line) > 0);
    const sale = await new Sale(ledger, `${subscription}:trial:${end}`, account).read();

    await sale.settle(async () => {
      const line = lines.find(({ id }) => monthsOf(sale, id).length === 0);
      const lacking = sum(lines, trialCreditsOf) - sum(sale.topUps, ({ delta }) => delta);
      if (!line || lacking <= 0) return false;
      const own = trialCreditsOf(line);
      const allotment = { start: line.start, end, own, credits: Math.min(own, lacking), worth: 0 };
      const topUp = topUpOf(booking, line, allotment, true, { stripe_total: '0' });
      return sale.topUp({ ...topUp, payment_id: nextPaymentId(sale) });
    });
  }
}

/** A proration does not say how long its billing period is, but the top-ups of that period do. Else it is a month. */
async function billingPeriodOf({ ledger, account, subscription }: Booking, { end }: Line): Promise<Period> {
  for await (const { metadata } of ledger.entries.list(account, { type: 'topup', limit: 1000 })) {
    if (metadata.stripe_subscription === subscription && Number(metadata.stripe_period_end) === end) {
      return { start: Number(metadata.stripe_period_start), end };
    }
  }
  return { start: plusMonths(end, -1), end };
}

function topUpOf(booking: Booking, line: Line, allotment: Allotment, isLast: boolean, labels: Labels): TopUp {
  const { invoice, graceSeconds } = booking;
  const { start, end, credits, own, worth } = allotment;
  return {
    amount: credits,
    category: 'subscription',
    name: line.name,
    // A line that had begun when it was billed starts at once, even if the ledger's clock is behind Stripe's.
    starts_at: start > line.start || start > invoice.created ? instantOf(start) : undefined,
    expires_at: instantOf(isLast ? end + graceSeconds : end),
    only_for: line.price.only_for && [...line.price.only_for],
    paid: { amount: worth, currency: invoice.currency },
    metadata: {
      ...labels,
      stripe_line: line.id,
      stripe_start: String(start),
      stripe_end: String(end),
      stripe_quantity: String(line.quantity),
      stripe_credits: String(own),
    },
  };
}

function nextPaymentId({ id, topUps }: Sale): string {
  return topUps.length === 0 ? id : `${id}:${topUps.length + 1}`;
}
