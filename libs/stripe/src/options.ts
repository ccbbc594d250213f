// These types name nothing of Stripe's, so they fit any release of its library, as CommonJS or as a module.

/** A `Stripe.Event` whose signature has been checked. */
export interface StripeEvent {
  readonly type: string;
  readonly data: { readonly object: object };
}

/** The part of a `Stripe` client that is used. It only reads. */
export interface StripeClient {
  readonly invoices: {
    retrieve(id: string): Promise<object>;
    listLineItems(id: string, params: { limit: number }): AsyncIterable<object>;
  };
  readonly invoicePayments: {
    list(params: { payment: { type: 'payment_intent'; payment_intent: string } }): AsyncIterable<object>;
  };
}

export interface StripePrice {
  /** What one unit gives each month, or each billing period if that is shorter. */
  readonly credits: number;
  /** What one unit gives for a whole trial. By default `credits`. */
  readonly trial_credits?: number;
  /** The prices or models that the credits are good for. By default any. */
  readonly only_for?: readonly string[];
}

export interface StripeOptions {
  /** The recurring prices that give credits, by their ids in Stripe. */
  readonly prices?: Readonly<Record<string, StripePrice>>;
  /** Asked for what an event leaves out: the rest of an invoice's lines, and the invoice that a payment paid. */
  readonly stripe?: StripeClient;
  /** How long credits outlast their period, since renewals are paid late. By default 24. */
  readonly graceHours?: number;
}

export interface Settings {
  readonly prices: ReadonlyMap<string, StripePrice>;
  readonly stripe: StripeClient | undefined;
  readonly graceSeconds: number;
}

export function settingsOf({ prices = {}, stripe, graceHours = 24 }: StripeOptions): Settings {
  if (!Number.isFinite(graceHours) || graceHours < 0) throw new TypeError('graceHours must be a number from 0 up.');

  for (const [id, price] of Object.entries(prices)) {
    const { credits, trial_credits = 0, only_for, ...others } = { ...price };
    const [stray] = Object.keys(others);
    if (stray) throw new TypeError(`prices.${id} has ${stray}, but takes only credits, trial_credits and only_for.`);
    checkWhole(`prices.${id}.credits`, credits, 1);
    checkWhole(`prices.${id}.trial_credits`, trial_credits, 0);
  }
  return { prices: new Map(Object.entries(prices)), stripe, graceSeconds: Math.round(graceHours * 3600) };
}

function checkWhole(name: string, value: number, least: number): void {
  if (!Number.isSafeInteger(value) || value < least) {
    throw new TypeError(`${name} must be a whole number from ${least} up.`);
  }
}
