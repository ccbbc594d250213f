// Turns Stripe Checkout payments into credits, and takes them back on a refund or a dispute. See docs/stripe.md.
//
//   STRIPE_WEBHOOK_SECRET=whsec_… LEDGER_API_KEY=sk_… node examples/stripe-webhook.mjs
//
// The ledger's key needs the scopes credits:issue and credits:read. This never calls Stripe, and keeps no state: it
// reads from the ledger what it has done, so events may come twice, in any order, and to several copies at once.
import { createServer } from 'node:http';
import { isLedgerError, LedgerClient } from 'credit-ledger/client';
import Stripe from 'stripe';

const MAX_BYTES = 1_000_000;
const MAX_STEPS = 100;
/** Where Stripe's unit is not ISO 4217's minor unit: how many decimal places to add. */
const PLACES = { isk: -2, ugx: -2, mga: 2 };
const CHARGEBACK = ['needs_response', 'under_review', 'appeal_needs_response', 'appeal_under_review', 'lost', 'won'];

for (const name of ['STRIPE_WEBHOOK_SECRET', 'LEDGER_API_KEY']) {
  if (!process.env[name]) throw new Error(`Set ${name}.`);
}

const ledger = new LedgerClient({
  url: process.env.LEDGER_URL ?? 'http://127.0.0.1:3000',
  apiKey: process.env.LEDGER_API_KEY,
});

class TooEarly extends Error {}

async function handle({ type, data: { object } }) {
  if (type === 'checkout.session.completed' || type === 'checkout.session.async_payment_succeeded') {
    await topUp(object);
  } else if (object.object === 'refund') {
    await settle(object, object.status === 'failed' || object.status === 'canceled');
  } else if (object.object === 'dispute') {
    // An inquiry moves no money. Nor are reinstated funds a win: a lost dispute gets back what was refunded before it.
    const tookMoney = CHARGEBACK.includes(object.status) || type === 'charge.dispute.funds_withdrawn';
    if (tookMoney) await settle(object, object.status === 'won');
  }
}

async function topUp(session) {
  const { id, mode, metadata, payment_status, payment_intent, amount_total, total_details, currency } = session;
  if (mode !== 'payment' || !metadata?.credits) return;
  // A bank transfer is still unpaid when its session completes. A coupon for the whole price needs no payment.
  if (payment_status !== 'paid' && payment_status !== 'no_payment_required') return;
  if (!session.client_reference_id) throw new Error(`${id} names no account in client_reference_id.`);

  const net = amount_total - (total_details?.amount_tax ?? 0);
  const places = PLACES[currency] ?? 0;
  await ledger.topUp(session.client_reference_id, {
    amount: Number(metadata.credits),
    paid: { amount: places < 0 ? Math.round(net / 10 ** -places) : net * 10 ** places, currency },
    payment_id: payment_intent ?? id, // The ledger tops up once for each payment_id.
    // Refunds and disputes include tax, so their share is of this figure.
    metadata: { stripe_total: String(amount_total) },
  });
}

/**
 * Brings the ledger in line with a claim, which is a refund or a dispute. A claim is `undone` when its money has come
 * back to you. One that is first heard of then is still taken and given back, so that its earlier events find it done.
 */
async function settle(claim, undone) {
  if (!claim.payment_intent) return;
  const topUps = await ledger.entries.topups({ payment_id: claim.payment_intent }).all();
  const purchase = topUps.find(({ metadata }) => metadata.stripe_total);
  if (!purchase) throw new TooEarly(`${claim.payment_intent} has no top-up yet.`);
  if (claim.currency.toUpperCase() !== purchase.paid.currency) {
    throw new Error(`${claim.id} is not in the currency of its payment.`);
  }

  for (let steps = 0; steps < MAX_STEPS; steps++) {
    try {
      if (!(await takeStep(await readPayment(purchase), claim, undone))) return;
    } catch (error) {
      // Another delivery wrote this step first. Look again.
      if (!isLedgerError(error, 'idempotency_key_reused')) throw error;
    }
  }
  throw new Error(`${claim.id} is not settled after ${MAX_STEPS} steps.`);
}

/** Writes the next entry that the payment needs, and says whether there was one. */
async function takeStep(payment, { id, amount }, undone) {
  const open = [...payment.claims.values()].filter(({ givenBack }) => !givenBack);
  const due = (more) => shareOf(payment.purchase, sum(open, 'amount') + more) - sum(open, 'credits');
  const known = payment.claims.get(id);

  // At least one credit, because a claim is remembered by its entries alone.
  if (!known) return reverse(payment, { id, amount }, Math.max(1, due(amount)));
  if (undone && !known.givenBack) return giveBack(payment, known);
  // A share can be spread over several top-ups, or have waited for credits that another claim has now given back.
  return due(0) > 0 && reverse(payment, open.at(-1), due(0));
}

/** The credits that this much money bought. Taken over all open claims, so that three thirds are the whole. */
function shareOf({ delta, metadata }, money) {
  return Math.min(delta, Number((BigInt(delta) * BigInt(money)) / BigInt(metadata.stripe_total)));
}

async function reverse(payment, claim, credits) {
  for (const { id: entry_id } of payment.topUps) {
    // Credits that have expired cannot be reversed. With no delta, the ledger takes whatever is left.
    for (const delta of [-credits, undefined]) {
      const body = { entry_id, delta, reason: `Taken back by Stripe: ${claim.id}`, metadata: labels(payment, claim) };
      try {
        return await ledger.adjust(payment.purchase.account_id, body, payment.nextStep);
      } catch (error) {
        if (!isLedgerError(error, 'reversal_exceeds_topup')) throw error;
      }
    }
  }
  return false;
}

/** A reversal cannot be undone, so the credits come back as a new top-up that is worth what was reversed. */
function giveBack(payment, claim) {
  const { account_id, paid } = payment.purchase;
  const body = {
    amount: claim.credits,
    paid: { amount: claim.worth, currency: paid.currency },
    reason: `Given back by Stripe: ${claim.id}`,
    metadata: labels(payment, claim),
  };
  return ledger.topUp(account_id, body, payment.nextStep);
}

function labels({ purchase }, claim) {
  return { stripe_payment: purchase.payment_id, stripe_claim: claim.id, stripe_amount: String(claim.amount) };
}

/** What has been written for a payment since its top-up: its claims, and the top-ups that hold its credits. */
async function readPayment(purchase) {
  const { account_id, payment_id, occurred_at: from } = purchase;
  const read = (type) => ledger.entries.list(account_id, { type, from, order: 'asc', limit: 1000 }).all();
  const isOurs = ({ metadata }) => metadata.stripe_payment === payment_id;
  // In this order, every reversal that is read has its top-up read too.
  const adjustments = await read('adjustment');
  const givenBack = (await read('topup')).filter(isOurs);
  const topUps = [purchase, ...givenBack];

  const claims = new Map();
  for (const topUp of topUps) {
    let reversed = 0;
    for (const reversal of adjustments.filter(({ entry_id }) => entry_id === topUp.id)) {
      const worth = worthOf(topUp, reversed - reversal.delta) - worthOf(topUp, reversed);
      reversed -= reversal.delta;
      if (!isOurs(reversal)) continue;

      const { stripe_claim: id, stripe_amount } = reversal.metadata;
      const claim = claims.get(id) ?? { id, amount: Number(stripe_amount), credits: 0, worth: 0 };
      claims.set(id, {
        ...claim,
        credits: claim.credits - reversal.delta,
        worth: claim.worth + worth,
        givenBack: givenBack.some(({ metadata }) => metadata.stripe_claim === id),
      });
    }
  }

  // A payment's steps are numbered by their idempotency keys. Of two deliveries that saw the same steps, only one can
  // write the next, so nothing is ever written on a view that is out of date.
  const steps = adjustments.filter(isOurs).length + givenBack.length;
  return { purchase, topUps, claims, nextStep: { idempotencyKey: `stripe:${payment_id}:${steps + 1}` } };
}

/** The money that the ledger books for reversing this many of a top-up's credits. It rounds up. */
function worthOf({ paid, delta }, credits) {
  return Number((BigInt(paid.amount) * BigInt(credits) + BigInt(delta - 1)) / BigInt(delta));
}

function sum(claims, field) {
  return claims.reduce((total, claim) => total + claim[field], 0);
}

/** Stripe sends an event again until it gets a 2xx. */
async function answer(request) {
  let event;
  try {
    const body = await bodyOf(request);
    event = Stripe.webhooks.constructEvent(
      body,
      request.headers['stripe-signature'],
      process.env.STRIPE_WEBHOOK_SECRET,
    );
  } catch {
    return [400, 'This is not an event that Stripe has just signed.'];
  }

  try {
    await handle(event);
    return [200, 'Done.'];
  } catch (error) {
    if (error instanceof TooEarly) return [409, error.message];
    console.error(`${event.id} failed: ${error.message}`);
    return [500, error.message];
  }
}

/** The signature covers the very bytes that were sent, so they must not be parsed first. */
async function bodyOf(request) {
  const pieces = [];
  let bytes = 0;
  for await (const piece of request) if ((bytes += piece.length) <= MAX_BYTES) pieces.push(piece);
  if (bytes > MAX_BYTES) throw new Error('The body is too long.');
  return Buffer.concat(pieces);
}

const server = createServer(async (request, response) => {
  const [status, text] = await answer(request);
  response.writeHead(status, { 'content-type': 'text/plain' }).end(text);
});
server.listen(process.env.PORT ?? 4242, '127.0.0.1', () => {
  console.log(`Listening on http://127.0.0.1:${server.address().port}`);
});
