// Costs are counted in trillionths of a credit.
import { divideUp, max, sum } from './figures';
import { reach } from './outcomes';
import {
  type Account,
  type Answer,
  type Body,
  invalid,
  notFound,
  type Percent,
  type Price,
  type Rates,
  refusal,
} from './state';

export const ONE_CREDIT = 10n ** 12n;

export function parseCost(text: string): bigint {
  const [whole, places = ''] = text.split('.');
  return BigInt(whole + places.padEnd(12, '0'));
}

export function showCost(cost: bigint): string {
  const places = String(cost % ONE_CREDIT).padStart(12, '0');
  return `${cost / ONE_CREDIT}.${places}`.replace(/\.?0*$/, '');
}

export const showPercent = (percent?: Percent | null) =>
  percent == null ? null : showCost(parseCost(String(percent)));

const showRates = (rates: Rates) =>
  Object.fromEntries(Object.entries(rates).map(([name, rate]) => [name, { per: 1, ...rate }]));

export const showPrice = ({ rates, tiers, markup_percent }: Price) => ({
  rates: showRates(rates),
  tiers: tiers?.map((tier) => ({ ...tier, rates: showRates(tier.rates) })) ?? null,
  markup_percent: showPercent(markup_percent),
});

/** Each token is in the narrowest count that it belongs to. A count below 0 means that parts exceed their whole. */
function countsOf(body: Body): [name: string, count: number][] {
  const { input_tokens = 0, cached_input_tokens = 0, cache_write_tokens = 0, cache_write_1h_tokens = 0 } = body;
  return Object.entries({
    calls: 1,
    input_tokens: input_tokens - cached_input_tokens - cache_write_tokens,
    cached_input_tokens,
    cache_write_tokens: cache_write_tokens - cache_write_1h_tokens,
    cache_write_1h_tokens,
    output_tokens: body.output_tokens ?? 0,
    tool_call_count: body.tool_call_count ?? 0,
  });
}

/** Each count and quantity above 0 with its rate, if it has one. */
function linesOf(account: Account, price: Price, body: Body) {
  const passed = (price.tiers ?? []).filter((tier) => (body.input_tokens ?? 0) > tier.above_input_tokens);
  const tier = passed.sort((a, b) => a.above_input_tokens - b.above_input_tokens).at(-1);
  const listed: Partial<Rates> = { ...price.rates, ...tier?.rates };
  const rates: Partial<Rates> = {
    calls: { credits: 0 },
    tool_call_count: { credits: 0 },
    cached_input_tokens: listed.input_tokens,
    cache_write_tokens: listed.input_tokens,
    cache_write_1h_tokens: listed.cache_write_tokens ?? listed.input_tokens,
    ...listed,
  };
  if (tier) reach(account, passed.length > 1 ? 'priced at the higher of two tiers' : 'priced at a tier');
  if (body.cached_input_tokens > 0 && !listed.cached_input_tokens) reach(account, 'cached tokens at the input rate');
  if (body.cache_write_1h_tokens > 0 && !listed.cache_write_1h_tokens) reach(account, 'cache writes at a wider rate');
  return [
    ...countsOf(body).map(([name, count]) => ({ count, rate: rates[name] })),
    ...Object.entries<number>(body.quantities ?? {}).map(([name, count]) => ({ count, rate: listed[name] })),
  ].filter(({ count }) => count > 0);
}

export const UNPRICED = { cost: null, base_cost: null, price: null, price_version: null, quantities: null };

/** What a body comes to: a refusal, or its `cost` unless it gave a plain amount, and the fields that its entry keeps. */
export function costOf(account: Account, body: Body): { refused?: Answer; cost?: bigint; fields?: Body } {
  if (body.cost) return { cost: parseCost(body.cost), fields: { ...UNPRICED, cost: showCost(parseCost(body.cost)) } };
  if (!body.price) return { fields: UNPRICED };

  const versions = account.world.prices[body.price] ?? [];
  const { price_version = versions.length, quantities = null } = body;
  const price = versions[price_version - 1];
  if (!price) return { refused: notFound() };
  if (countsOf(body).some(([, count]) => count < 0)) return { refused: invalid() };
  const lines = linesOf(account, price, body);
  if (lines.some(({ rate }) => !rate)) return { refused: refusal(409, 'unpriced') };

  const denominator = lines.reduce((product, { rate }) => product * BigInt(rate!.per ?? 1), 1n);
  const numerator = sum(
    lines,
    ({ count, rate }) => (BigInt(count) * BigInt(rate!.credits) * ONE_CREDIT * denominator) / BigInt(rate!.per ?? 1),
  );
  const markup = parseCost(String(price.markup_percent ?? 0));
  const discount = parseCost(String(account.terms.discount_percent ?? 0));
  const whole = 100n * ONE_CREDIT;
  const cost = divideUp(numerator * (whole + markup) * (whole - discount), denominator * whole * whole);
  const base = divideUp(numerator, denominator);
  if (max(cost, base) > 10n ** 15n * ONE_CREDIT) return { refused: invalid() };

  if (numerator % denominator > 0n) reach(account, 'cost rounded up');
  if (markup > 0n && discount > 0n) reach(account, 'marked up and discounted');
  if (price_version < versions.length) reach(account, 'old version of a price named');
  const base_cost = price.markup_percent === undefined ? null : showCost(base);
  return { cost, fields: { cost: showCost(cost), base_cost, price: body.price, price_version, quantities } };
}

/** The whole credits that a cost comes to, with the fraction that the account carries. */
export const wholeCredits = (account: Account, cost: bigint) => (account.fraction + cost) / ONE_CREDIT;

export function carryFraction(account: Account, cost = 0n): void {
  if (wholeCredits(account, cost) > cost / ONE_CREDIT) reach(account, 'fractions added up to a credit');
  account.fraction = (account.fraction + cost) % ONE_CREDIT;
}
