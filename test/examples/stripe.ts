import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { join } from 'node:path';
import Stripe from 'stripe';

export const SECRET = 'whsec_for_the_tests';

export type Event = ReturnType<typeof event>;
export type Endpoint = Awaited<ReturnType<typeof startEndpoint>>;

export const newId = (prefix: string) => `${prefix}_${randomUUID().replaceAll('-', '')}`;

export function event(type: Stripe.Event.Type, object: object) {
  return { id: newId('evt'), object: 'event', type, data: { object } };
}

/** The event as an endpoint gets it: signed, sent as text, and checked. */
export function signed(sent: Event) {
  const payload = JSON.stringify(sent);
  const signature = Stripe.webhooks.generateTestHeaderString({ payload, secret: SECRET });
  return Stripe.webhooks.constructEvent(payload, signature, SECRET);
}

/** The example, as a process of its own on a free loopback port. */
export async function startEndpoint(LEDGER_URL: string, LEDGER_API_KEY: string, prices = {}) {
  // With no STRIPE_SECRET_KEY it makes no client, and so cannot call Stripe.
  const STRIPE_PRICES = JSON.stringify(prices);
  const env = { LEDGER_URL, LEDGER_API_KEY, STRIPE_PRICES, STRIPE_WEBHOOK_SECRET: SECRET, PORT: '0' };
  const child = spawn(process.execPath, [join(__dirname, '../../examples/stripe-webhook.mjs')], { env });
  const closed = once(child, 'close');
  let log = '';
  child.stderr.on('data', (text) => (log += text));
  const [greeting] = await Promise.race([once(child.stdout, 'data'), closed]);
  const url = /http\S+/.exec(greeting)?.[0];
  if (!url) throw new Error(`The example did not start: ${log}`);

  return {
    log: () => log,
    /** Signs as Stripe does, and gives the answer's status. */
    async deliver(sent: Event, signing: { secret?: string; timestamp?: number; payload?: string } = {}) {
      const body = JSON.stringify(sent, null, 2);
      const signature = Stripe.webhooks.generateTestHeaderString({ payload: body, secret: SECRET, ...signing });
      const response = await fetch(url, { method: 'POST', body, headers: { 'stripe-signature': signature } });
      await response.text();
      return response.status;
    },
    async stop() {
      child.kill();
      await closed;
    },
  };
}

/** The events of one purchase: by default 1,000 credits for $50 and $10 of tax. */
export function purchaseFor(account: string, terms: Partial<Stripe.Checkout.Session> = {}) {
  const session = {
    id: newId('cs'),
    object: 'checkout.session',
    mode: 'payment',
    client_reference_id: account,
    metadata: { credits: '1000' },
    payment_intent: newId('pi'),
    payment_status: 'paid',
    currency: 'usd',
    amount_total: 6000,
    total_details: { amount_discount: 0, amount_shipping: 0, amount_tax: 1000 },
    ...terms,
  } satisfies Partial<Stripe.Checkout.Session>;

  const completed = event('checkout.session.completed', session);
  return { account, session, completed, ...claimsOn(session.payment_intent, session.currency) };
}

/** The events of a payment's refunds and disputes. */
export function claimsOn(payment_intent: unknown, currency: string | null) {
  return {
    refund(amount: number) {
      const refund = { id: newId('re'), object: 'refund', payment_intent, currency, amount };
      return {
        created: event('refund.created', { ...refund, status: 'pending' }),
        succeeded: event('refund.updated', { ...refund, status: 'succeeded' }),
        canceled: event('refund.updated', { ...refund, status: 'canceled' }),
        failed: event('refund.failed', { ...refund, status: 'failed' }),
      };
    },
    dispute(amount: number) {
      const dispute = { id: newId('du'), object: 'dispute', payment_intent, currency, amount };
      const at = (type: Stripe.Event.Type, status: Stripe.Dispute.Status) => event(type, { ...dispute, status });
      return {
        inquired: at('charge.dispute.created', 'warning_needs_response'),
        dropped: at('charge.dispute.closed', 'warning_closed'),
        created: at('charge.dispute.created', 'needs_response'),
        withdrawn: at('charge.dispute.funds_withdrawn', 'needs_response'),
        won: at('charge.dispute.closed', 'won'),
        reinstated: at('charge.dispute.funds_reinstated', 'won'),
        lost: at('charge.dispute.closed', 'lost'),
        partlyReinstated: at('charge.dispute.funds_reinstated', 'lost'),
      };
    },
  };
}
