// The ledger quotes only a price that is saved, so one that is being typed is worked out here. A test holds the two equal.
import { parseDecimal, shortDecimal } from '../format/figures';
import type { Rate } from '../format/rates';

type Rates = Readonly<Record<string, Rate>>;

interface Priced {
  rates: Rates;
  tiers: readonly { above_input_tokens: number; rates: Rates }[] | null;
  markup_percent: string | null;
}

export interface CallCost {
  /** Each count less its parts, with the rate that it is charged at. */
  lines: { quantity: string; count: bigint; rate: Rate }[];
  /** Where the tier that applies starts. */
  tier: number | undefined;
  base_cost: string;
  cost: string;
}

/** Why the ledger would refuse the call. */
export interface Refused {
  quantity: string;
  because: 'unpriced' | 'less_than_its_parts';
}

const PLACES = 12;
const PART_OF = new Map([
  ['cached_input_tokens', 'input_tokens'],
  ['cache_write_tokens', 'input_tokens'],
  ['cache_write_1h_tokens', 'cache_write_tokens'],
]);
const FREE_UNLESS_RATED = ['calls', 'tool_call_count'];

/** What one call with these counts costs an account that has no discount. */
export function callCost(price: Priced, counts: ReadonlyMap<string, bigint>): CallCost | Refused {
  const [tier] = (price.tiers ?? [])
    .filter(({ above_input_tokens }) => (counts.get('input_tokens') ?? 0n) > above_input_tokens)
    .sort((a, b) => b.above_input_tokens - a.above_input_tokens);
  const rates = new Map(Object.entries({ ...price.rates, ...tier?.rates }));
  const rateOf = (quantity?: string): Rate | undefined =>
    quantity === undefined ? undefined : (rates.get(quantity) ?? rateOf(PART_OF.get(quantity)));

  const own = new Map([...counts, ['calls', 1n]]);
  for (const [part, whole] of PART_OF) own.set(whole, (own.get(whole) ?? 0n) - (counts.get(part) ?? 0n));

  const lines: CallCost['lines'] = [];
  let [sum, per] = [0n, 1n];
  for (const [quantity, count] of own) {
    const rate = rateOf(quantity);
    if (count < 0n) return { quantity, because: 'less_than_its_parts' };
    if (count === 0n || (!rate && FREE_UNLESS_RATED.includes(quantity))) continue;
    if (!rate) return { quantity, because: 'unpriced' };
    lines.push({ quantity, count, rate });
    [sum, per] = [sum * BigInt(rate.per) + count * BigInt(rate.credits) * per, per * BigInt(rate.per)];
  }

  const { digits, places } = parseDecimal(price.markup_percent ?? '') ?? { digits: 0n, places: 0 };
  const hundred = 100n * 10n ** BigInt(places);
  const cost = roundedUp(sum * (hundred + digits), per * hundred);
  return { lines, tier: tier?.above_input_tokens, base_cost: roundedUp(sum, per), cost };
}

function roundedUp(dividend: bigint, divisor: bigint): string {
  return shortDecimal((dividend * 10n ** BigInt(PLACES) + divisor - 1n) / divisor, PLACES);
}
