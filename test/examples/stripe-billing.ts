// Stripe Billing as the tests need it: invoices in the shape of its library's types, and its API on loopback.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import Stripe from 'stripe';
import { claimsOn, event, newId } from './stripe';

export const PRICES = {
  basic: { credits: 3000 },
  pro: { credits: 9000, trial_credits: 500 },
  mini: { credits: 700, only_for: ['mini-*'] },
};

export type Billing = Awaited<ReturnType<typeof startBilling>>;
export type Subscription = ReturnType<typeof subscribe>;
export type Invoice = ReturnType<Subscription['invoice']>;
type Line = ReturnType<typeof line>;

interface LineTerms {
  quantity?: number;
  discount?: number;
  tax?: number;
  taxInside?: number;
  item?: string;
  proration?: boolean;
  credited?: { invoice: string; invoice_line_items: string[] } | null;
}

const LINES_IN_AN_EVENT = 10;
/** Less than is asked for, so that the client has to turn pages. */
const LINES_IN_A_PAGE = 5;

const secondsOf = (time: string) => Date.parse(time) / 1000;

export function line(price: string, amount: number, start: string, end: string, terms: LineTerms = {}) {
  const { quantity = 1, discount, tax, taxInside, item = 'si_1', proration = false, credited = null } = terms;
  const taxes = [
    { amount: tax ?? 0, tax_behavior: 'exclusive' },
    { amount: taxInside ?? 0, tax_behavior: 'inclusive' },
  ];
  const details = { subscription_item: item, proration, proration_details: { credited_items: credited } };
  return {
    id: newId('il'),
    object: 'line_item',
    amount,
    description: `${quantity} × ${price}`,
    discount_amounts: discount === undefined ? [] : [{ amount: discount, discount: 'di_1' }],
    discounts: [],
    parent: { type: 'subscription_item_details', invoice_item_details: null, subscription_item_details: details },
    period: { start: secondsOf(start), end: secondsOf(end) },
    pricing: { type: 'price_details', price_details: { price, product: 'prod_1' } },
    quantity: Math.trunc(quantity),
    quantity_decimal: String(quantity),
    taxes: taxes.filter((part) => part.amount !== 0),
  };
}

/** The time that is left, on a new price or quantity. */
export const remaining: typeof line = (price, amount, start, end, terms) =>
  line(price, amount, start, end, { ...terms, proration: true });

/** The time that is left of an invoice's last line, for which `amount` is credited. */
export function unused(of: Invoice, amount: number, start: string, terms: LineTerms = {}) {
  const { id, pricing, period, quantity } = of.lines.at(-1)!;
  const credited = { invoice: of.id, invoice_line_items: [id] };
  const end = new Date(period.end * 1000).toISOString();
  return remaining(pricing.price_details.price, -amount, start, end, { quantity, credited, ...terms });
}

function totalOf({ amount, discount_amounts, taxes }: Line) {
  const added = taxes.find(({ tax_behavior }) => tax_behavior === 'exclusive');
  return amount - (discount_amounts[0]?.amount ?? 0) + (added?.amount ?? 0);
}

/** Every invoice that has been made, for the API to answer with. */
const invoices = new Map<string, { object: object; lines: Line[]; payment: string }>();
const list = (data: object[], has_more = false) => ({ object: 'list', data, has_more });

export function subscribe(account?: string) {
  const subscription_details = { subscription: newId('sub'), metadata: { account } };
  return {
    account: account!,
    /** Made when its last line starts, and paid, unless the terms say otherwise. */
    invoice(lines: Line[], terms: object = {}, payment = newId('pi')) {
      const object = {
        id: newId('in'),
        object: 'invoice',
        status: 'paid',
        currency: 'usd',
        created: lines.at(-1)!.period.start,
        total: lines.reduce((total, each) => total + totalOf(each), 0),
        parent: { type: 'subscription_details', subscription_details },
        lines: list(lines.slice(0, LINES_IN_AN_EVENT), lines.length > LINES_IN_AN_EVENT),
        ...terms,
      };
      invoices.set(object.id, { object, lines, payment });
      return {
        id: object.id,
        lines,
        paid: event('invoice.paid', object),
        succeeded: event('invoice.payment_succeeded', object),
        failed: event('invoice.payment_failed', { ...object, status: 'open' }),
        ...claimsOn(payment, object.currency),
      };
    },
  };
}

export async function startBilling() {
  const requests: string[] = [];

  function answer({ pathname, searchParams: query }: URL) {
    if (pathname === '/v1/invoice_payments') {
      const paid = [...invoices].filter(([, { payment }]) => payment === query.get('payment[payment_intent]'));
      return list(paid.map(([invoice]) => ({ id: newId('inpay'), status: 'paid', invoice })));
    }
    const [, id, ofLines] = /^\/v1\/invoices\/(\w+)(\/lines)?$/.exec(pathname) ?? [];
    const invoice = invoices.get(id!);
    if (!invoice || !ofLines) return invoice?.object;
    const rest = invoice.lines.slice(invoice.lines.findIndex((each) => each.id === query.get('starting_after')) + 1);
    return list(rest.slice(0, LINES_IN_A_PAGE), rest.length > LINES_IN_A_PAGE);
  }

  const server = createServer((request, response) => {
    const url = new URL(request.url!, 'http://127.0.0.1');
    requests.push(url.pathname);
    const body = answer(url);
    const missing = { error: { type: 'invalid_request_error', message: `No such object: ${url.pathname}` } };
    response.writeHead(body ? 200 : 404, { 'content-type': 'application/json' }).end(JSON.stringify(body ?? missing));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;

  return {
    stripe: new Stripe('sk_test_of_the_mock', { host: '127.0.0.1', port, protocol: 'http', telemetry: false }),
    requests,
    async stop() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}
