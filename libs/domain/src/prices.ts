import { type Cost, costOf, divideUp, exact, MAX_COST, ONE_CREDIT } from './cost';
import { MAX_AMOUNT } from './credits';
import type { Pricing } from './fields';
import { invalid, isRefusal, type Refusal, refuse } from './refusal';

/** So many credits for every `per` of a quantity. */
export interface Rate {
  readonly credits: number;
  readonly per: number;
}

export type Rates = Readonly<Record<string, Rate>>;

/** A decimal with up to 4 places, such as "12.5". */
export type Percent = string;

export interface Price {
  readonly name: string;
  readonly version: number;
  readonly rates: Rates;
  /** The highest that a call's `input_tokens` is above prices the whole call. */
  readonly tiers?: readonly { readonly above_input_tokens: number; readonly rates: Rates }[] | null;
  /** With one, the rates are what the provider charges. */
  readonly markup_percent?: Percent | null;
}

/** What something costs, and for a priced call all that went into that. */
export interface Costing {
  readonly cost: Cost;
  readonly price_version?: number;
  /** The version is not simply the latest: it was named, or fixed earlier by a hold's `so_far`. */
  readonly version_fixed?: true;
  /** The `above_input_tokens` of the tier that priced it. */
  readonly tier?: number;
  /** Before the markup and the discount, if the price has a markup. */
  readonly base_cost?: Cost;
  readonly discount_percent?: Percent;
}

/** The quantities that a command's own `quantities` may never name. It may name the others that the ledger counts. */
export const COUNTED = ['calls', 'input_tokens', 'cached_input_tokens', 'output_tokens', 'tool_call_count'];

/** The count that each is a part of. A token is charged once, at the rate of the narrowest count that it is in. */
const PART_OF = {
  cached_input_tokens: 'input_tokens',
  cache_write_tokens: 'input_tokens',
  cache_write_1h_tokens: 'cache_write_tokens',
} as const;

const FREE: Rate = { credits: 0, per: 1 };
const WHOLE = exact('100');

/** The key of the fact that has the version a command asks for: by default the latest. */
export function priceNamedBy({ price, price_version }: { price?: string; price_version?: number }): string | undefined {
  return price === undefined ? undefined : `${price_version ?? ''}:${price}`;
}

/** The sum of quantity × credits ÷ per, marked up and discounted as a fraction, and rounded up once at the 12th place. */
export function costAt(price: Price, usage: Pricing, discount_percent: Percent | null): Costing | Refusal {
  const counts = countsOf(usage);
  if (isRefusal(counts)) return counts;
  const tiers = (price.tiers ?? []).filter(({ above_input_tokens }) => (usage.input_tokens ?? 0) > above_input_tokens);
  const [tier] = tiers.sort((a, b) => b.above_input_tokens - a.above_input_tokens);
  const rates = tier ? { ...price.rates, ...tier.rates } : price.rates;

  let [numerator, denominator] = [0n, 1n];
  for (const [place, [quantity, count]] of [...counts, ...Object.entries(usage.quantities ?? {})].entries()) {
    if (count === 0) continue;
    const rate = place < counts.length ? rateOfCount(rates, quantity) : ownRate(rates, quantity);
    if (!rate) {
      return refuse('unpriced', `The price ${JSON.stringify(price.name)} has no rate for ${JSON.stringify(quantity)}`);
    }
    numerator = numerator * BigInt(rate.per) + BigInt(count) * BigInt(rate.credits) * denominator;
    denominator *= BigInt(rate.per);
  }

  const share = (WHOLE + exact(price.markup_percent ?? '0')) * (WHOLE - exact(discount_percent ?? '0'));
  const base = divideUp(numerator * ONE_CREDIT, denominator);
  const cost = divideUp(numerator * ONE_CREDIT * share, denominator * WHOLE * WHOLE);
  if (cost > MAX_COST || base > MAX_COST) return invalid('price', `gives a cost of more than ${MAX_AMOUNT} credits`);
  return {
    cost: costOf(cost),
    price_version: price.version,
    tier: tier?.above_input_tokens,
    base_cost: price.markup_percent == null ? undefined : costOf(base),
    discount_percent: discount_percent === null || discount_percent === '0' ? undefined : discount_percent,
  };
}

/** Each count less its parts. */
function countsOf(usage: Pricing): [quantity: string, count: number][] | Refusal {
  const { input_tokens = 0, cached_input_tokens = 0, cache_write_tokens = 0, cache_write_1h_tokens = 0 } = usage;
  if (cached_input_tokens > input_tokens) {
    return invalid('cached_input_tokens', 'may not be more than input_tokens, which includes them');
  }
  if (cached_input_tokens + cache_write_tokens > input_tokens) {
    return invalid(
      'cache_write_tokens',
      'and cached_input_tokens may not be more than input_tokens, which includes both',
    );
  }
  if (cache_write_1h_tokens > cache_write_tokens) {
    return invalid('cache_write_1h_tokens', 'may not be more than cache_write_tokens, which includes them');
  }
  return [
    ['calls', 1],
    ['input_tokens', input_tokens - cached_input_tokens - cache_write_tokens],
    ['cached_input_tokens', cached_input_tokens],
    ['cache_write_tokens', cache_write_tokens - cache_write_1h_tokens],
    ['cache_write_1h_tokens', cache_write_1h_tokens],
    ['output_tokens', usage.output_tokens ?? 0],
    ['tool_call_count', usage.tool_call_count ?? 0],
  ];
}

function ownRate(rates: Rates, quantity: string): Rate | undefined {
  return Object.hasOwn(rates, quantity) ? rates[quantity] : undefined;
}

function rateOfCount(rates: Rates, quantity: string): Rate | undefined {
  const own = ownRate(rates, quantity);
  if (own) return own;
  if (quantity in PART_OF) return rateOfCount(rates, PART_OF[quantity as keyof typeof PART_OF]);
  return quantity === 'calls' || quantity === 'tool_call_count' ? FREE : undefined;
}
