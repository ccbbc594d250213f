import { divideUp, type Exact, MAX_COST, ONE_CREDIT } from './cost';
import { MAX_AMOUNT } from './credits';
import { COUNT_FIELDS, type Pricing } from './fields';
import { invalid, type Refusal, refuse } from './refusal';

/** So many credits for every `per` of a quantity. */
export interface Rate {
  readonly credits: number;
  readonly per: number;
}

export interface Price {
  readonly name: string;
  readonly version: number;
  readonly rates: Readonly<Record<string, Rate>>;
}

/** The quantities that the ledger counts itself, which a command's own `quantities` may not name. */
export const COUNTED: readonly string[] = ['calls', ...Object.keys(COUNT_FIELDS)];

const FREE: Rate = { credits: 0, per: 1 };

/** The sum of quantity × credits ÷ per, kept as a fraction, and rounded up once at the 12th place. */
export function costAt(price: Price, usage: Pricing): Exact | Refusal {
  const { input_tokens = 0, cached_input_tokens = 0, output_tokens = 0, tool_call_count = 0, quantities = {} } = usage;
  if (cached_input_tokens > input_tokens) {
    return invalid('cached_input_tokens', 'may not be more than input_tokens, which includes them');
  }
  const own = { calls: 1, input_tokens: input_tokens - cached_input_tokens, cached_input_tokens };
  const counts = [...Object.entries({ ...own, output_tokens, tool_call_count }), ...Object.entries(quantities)];

  let [numerator, denominator] = [0n, 1n];
  for (const [quantity, count] of counts) {
    if (count === 0) continue;
    const rate = rateOf(price, quantity);
    if (!rate) {
      return refuse('unpriced', `The price ${JSON.stringify(price.name)} has no rate for ${JSON.stringify(quantity)}`);
    }
    numerator = numerator * BigInt(rate.per) + BigInt(count) * BigInt(rate.credits) * denominator;
    denominator *= BigInt(rate.per);
  }
  const cost = divideUp(numerator * ONE_CREDIT, denominator);
  return cost <= MAX_COST ? cost : invalid('price', `gives a cost of more than ${MAX_AMOUNT} credits`);
}

function rateOf(price: Price, quantity: string): Rate | undefined {
  if (Object.hasOwn(price.rates, quantity)) return price.rates[quantity];
  if (quantity === 'cached_input_tokens') return rateOf(price, 'input_tokens');
  return quantity === 'calls' || quantity === 'tool_call_count' ? FREE : undefined;
}
