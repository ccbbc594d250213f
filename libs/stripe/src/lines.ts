import type Stripe from 'stripe';
import { sum } from './money';
import type { Settings, StripePrice } from './options';
import { unbookable } from './outcome';
import type { Period } from './periods';

/** A line of an invoice whose price gives credits. Its money is in Stripe's units, and negative for unused time. */
export interface Line extends Period {
  readonly id: string;
  /** `time` is a whole billing period. A proration is `remaining` time on a new price, or `unused` time on an old. */
  readonly kind: 'time' | 'trial' | 'remaining' | 'unused';
  readonly name: string | undefined;
  readonly item: string | undefined;
  readonly price: StripePrice;
  readonly quantity: number;
  /** Without discounts and tax. */
  readonly net: number;
  readonly tax: number;
  /** For unused time: the lines that had billed it. */
  readonly credited: { readonly invoice: string; readonly invoice_line_items: readonly string[] } | undefined;
}

const MAX_NAME = 255;

export async function readLines(invoice: Stripe.Invoice, { prices, stripe }: Settings): Promise<Line[]> {
  if (prices.size === 0) return [];
  if (invoice.parent === undefined) {
    throw unbookable(`${invoice.id} is in the shape of an API version before 2025-03-31. Use a later one.`);
  }

  let items = invoice.lines.data;
  if (invoice.lines.has_more) {
    if (!stripe) throw unbookable(`${invoice.id} has more lines than its event carries. Give options.stripe.`);
    items = [];
    for await (const item of stripe.invoices.listLineItems(invoice.id, { limit: 100 })) {
      items.push(item as Stripe.InvoiceLineItem);
    }
  }

  return items.flatMap((item) => {
    const price = prices.get(idOf(item.pricing?.price_details?.price) ?? '');
    return (price && lineOf(item, price)) ?? [];
  });
}

/** Stripe gives either an object or its id. */
export function idOf(object: string | { id: string } | null | undefined): string | undefined {
  return typeof object === 'string' ? object : object?.id;
}

function lineOf(item: Stripe.InvoiceLineItem, price: StripePrice): Line | undefined {
  const { id, amount, period, parent } = item;
  const details = parent?.subscription_item_details ?? parent?.invoice_item_details;
  const credited = details?.proration_details?.credited_items ?? undefined;
  const [discounts, taxes] = [item.discount_amounts ?? [], item.taxes ?? []];

  // A proration that a coupon brought to nothing is real. Any other that costs nothing is a change during a trial.
  const isFree = amount === 0 && !(details?.proration && (discounts.length > 0 || item.discounts?.length > 0));
  if (details?.proration && (isFree || period.end === period.start)) return undefined;
  if (period.end <= period.start) throw unbookable(`${id} has no period. Only a recurring price can give credits.`);

  const included = taxes.filter(({ tax_behavior }) => tax_behavior === 'inclusive');
  return {
    id,
    kind: amount < 0 || credited ? 'unused' : details?.proration ? 'remaining' : isFree ? 'trial' : 'time',
    name: [...(item.description ?? '')].slice(0, MAX_NAME).join('').trim() || undefined,
    item: parent?.subscription_item_details?.subscription_item,
    price,
    quantity: Number(String(item.quantity_decimal ?? item.quantity ?? 1)),
    start: period.start,
    end: period.end,
    net: amount - sum([...discounts, ...included], (part) => part.amount),
    tax: sum(taxes, (tax) => tax.amount),
    credited,
  };
}
