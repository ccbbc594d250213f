import type { Rate } from '@app/domain';
import { UserError } from '@app/settings';
import { calcPrice, findProvider, type ModelPrice, type PriceCalculation } from '@pydantic/genai-prices';
import Big from 'big.js';

/** The package does not say when it was made, so it is pinned, and a test fails if the pin moves without this. */
export const CATALOGUE = { name: '@pydantic/genai-prices', version: '0.1.13', published: '2026-10-15' };

export type Rates = Record<string, Rate>;

export interface Listed {
  /** The catalogue's entry, as `provider/model`. */
  readonly entry: string;
  readonly rates: Rates;
  readonly tiers: { above_input_tokens: number; rates: Rates }[];
  /** The parts of its price that the ledger cannot express. */
  readonly notes: string[];
}

const MILLION = 1_000_000;
const QUANTITIES: Readonly<Record<string, [quantity: string, per: number]>> = {
  input_mtok: ['input_tokens', MILLION],
  cache_read_mtok: ['cached_input_tokens', MILLION],
  cache_write_mtok: ['cache_write_tokens', MILLION],
  cache_write_1h_mtok: ['cache_write_1h_tokens', MILLION],
  output_mtok: ['output_tokens', MILLION],
  requests_kcount: ['calls', 1000],
};
const UNITS: Readonly<Record<string, string>> = { mtok: 'a million tokens', kcount: 'a thousand' };
/** The catalogue tells most models' makers by their names. These are asked about the rest, such as embeddings. */
const MAKERS = ['openai', 'anthropic', 'google'];
const LARGEST = 1e15;
const HALF_HOUR = 1_800_000;

/** A model's price today, in credits. Undefined if the catalogue does not know it. */
export function lookUp(
  model: string,
  creditsPerUsd: string,
  providerId?: string,
  now = new Date(),
): Listed | undefined {
  if (providerId !== undefined && !findProvider({ providerId })) {
    throw new UserError(
      `The catalogue has no provider ${JSON.stringify(providerId)}. Give an id such as openai or groq.`,
      2,
    );
  }
  const found = (providerId === undefined ? [undefined, ...MAKERS] : [providerId])
    .map((id) => dearestToday(model, id, now))
    .find(Boolean);
  if (!found) return undefined;

  const prices = found.model_price;
  const starts = Object.entries(prices).flatMap(([key, price]) =>
    key in QUANTITIES && typeof price === 'object' ? price.tiers.map(({ start }) => start) : [],
  );
  return {
    entry: `${found.provider.id}/${found.model.id}`,
    rates: ratesOf(prices, creditsPerUsd),
    tiers: [...new Set(starts)]
      .sort((a, b) => a - b)
      .map((start) => ({ above_input_tokens: start, rates: ratesOf(prices, creditsPerUsd, start) })),
    notes: notesOn(found, now),
  };
}

/** Some prices change with the hour. The dearest never sells below cost, and is the same whenever this is run. */
function dearestToday(model: string, providerId: string | undefined, now: Date): PriceCalculation | undefined {
  const midnight = new Date(now).setUTCHours(0, 0, 0, 0);
  const usage = { input_tokens: 1000, output_tokens: 1000 };
  return Array.from({ length: 48 }, (_, n) => new Date(midnight + n * HALF_HOUR))
    .flatMap((timestamp) => calcPrice(usage, model, { providerId, timestamp }) ?? [])
    .sort((a, b) => b.total_price - a.total_price)[0];
}

/** The price's own rates, or those that differ from them above so many input tokens. */
function ratesOf(prices: ModelPrice, creditsPerUsd: string, above?: number): Rates {
  const rates: Rates = {};
  for (const [key, [quantity, per]] of Object.entries(QUANTITIES)) {
    const price = prices[key];
    const tiers = typeof price === 'object' ? price.tiers.toSorted((a, b) => a.start - b.start) : [];
    const usd = above === undefined ? baseOf(price) : tiers.findLast(({ start }) => start <= above)?.price;
    if (usd !== undefined) rates[quantity] = rateOf(Big(usd).times(creditsPerUsd), per);
  }
  return rates;
}

function baseOf(price: ModelPrice[string]): number | undefined {
  return typeof price === 'object' ? price.base : price;
}

/** A rate is two integers, so a fraction of a credit makes both larger. */
function rateOf(credits: Big, per: number): Rate {
  if (credits.mod(1).eq(0) || per === LARGEST || credits.gt(LARGEST / 10)) {
    return { credits: credits.round().toNumber(), per };
  }
  return rateOf(credits.times(10), per * 10);
}

function notesOn({ model, model_price }: PriceCalculation, now: Date): string[] {
  const notes = Object.entries(model_price).flatMap(([key, price]) => {
    if (key in QUANTITIES || price === undefined) return [];
    const [, name = key, unit = ''] = /^(.*)_([a-z]+)$/.exec(key) ?? [];
    const charged = unit === 'mtok' ? 'charged as other tokens' : 'not charged';
    return `${name.replaceAll('_', ' ')}, at $${baseOf(price)} ${UNITS[unit] ?? `for ${unit}`}: ${charged}`;
  });

  const modes = new Set(model.price_variants?.flatMap(({ when }) => Object.values(when)));
  modes.delete('default');
  if (modes.size > 0) notes.push(`other rates for ${[...modes].join(', ')}: charged as standard`);

  const constraints = Array.isArray(model.prices) ? model.prices.flatMap(({ constraint }) => constraint ?? []) : [];
  if (constraints.some(({ type }) => type === 'time_of_date')) notes.push('rates by the hour: the dearest are taken');
  for (const constraint of constraints) {
    if (constraint.type !== 'start_date' || new Date(constraint.start_date) <= now) continue;
    notes.push(`new rates from ${constraint.start_date}: sync again then`);
  }
  return notes;
}
