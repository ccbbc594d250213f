// A Stripe webhook endpoint that keeps the ledger in step with packs and subscriptions. See docs/stripe.md.
//
//   STRIPE_WEBHOOK_SECRET=whsec_… LEDGER_API_KEY=sk_… node examples/stripe-webhook.mjs
//
// The ledger's key needs the scopes credits:issue and credits:read. For subscriptions, also set STRIPE_SECRET_KEY, and
// STRIPE_PRICES to JSON such as {"price_pro": {"credits": 5000}}.
import { createServer } from 'node:http';
import { LedgerClient } from 'credit-ledger/client';
import { applyStripeEvent } from 'credit-ledger/stripe';
import Stripe from 'stripe';

const MAX_BYTES = 1_000_000;
const { env } = process;

for (const name of ['STRIPE_WEBHOOK_SECRET', 'LEDGER_API_KEY']) {
  if (!env[name]) throw new Error(`Set ${name}.`);
}

const ledger = new LedgerClient({ url: env.LEDGER_URL ?? 'http://127.0.0.1:3000', apiKey: env.LEDGER_API_KEY });
const prices = JSON.parse(env.STRIPE_PRICES ?? '{}');
// Packs need no call to Stripe.
const stripe = env.STRIPE_PRICES && env.STRIPE_SECRET_KEY ? new Stripe(env.STRIPE_SECRET_KEY) : undefined;

/** Stripe sends an event again until it gets a 2xx. */
async function answer(request) {
  let event;
  try {
    const signature = request.headers['stripe-signature'];
    event = Stripe.webhooks.constructEvent(await bodyOf(request), signature, env.STRIPE_WEBHOOK_SECRET);
  } catch {
    return [400, 'This is not an event that Stripe has just signed.'];
  }

  try {
    const outcome = await applyStripeEvent(ledger, event, { prices, stripe });
    return [200, outcome.reason ?? 'Done.'];
  } catch (error) {
    if (error.code === 'too_early') return [409, error.message];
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
server.listen(env.PORT ?? 4242, '127.0.0.1', () => {
  console.log(`Listening on http://127.0.0.1:${server.address().port}`);
});
