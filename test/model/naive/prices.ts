// Costs are counted in trillionths of a credit.
import { divideUp, sum } from './figures';
import { reach } from './outcomes';
import { type Account, type Answer, type Body, invalid, notFound, type Rates, refusal } from './state';

export const ONE_CREDIT = 10n ** 12n;

export function parseCost(text: string): bigint {
  const [whole, places = ''] = text.split('.');
  return BigInt(whole + places.padEnd(12, '0'));
}

export function showCost(cost: bigint): string {
  const places = String(cost % ONE_CREDIT).padStart(12, '0');
  return `${cost / ONE_CREDIT}.${places}`.replace(/\.?0*$/, '');
}

export const showRates = (rates: Rates) =>
  Object.fromEntries(Object.entries(rates).map(([name, rate]) => [name, { per: 1, ...rate }]));

/** What a body comes to: a refusal, or its `cost` unless it gave a plain amount, and the fields that its entry keeps. */
export function costOf(account: Account, body: Body): { refused?: Answer; cost?: bigint; fields?: Body } {
  const unpriced = { cost: null, price: null, price_version: null, quantities: null };
  if (body.cost) return { cost: parseCost(body.cost), fields: { ...unpriced, cost: showCost(parseCost(body.cost)) } };
  if (!body.price) return { fields: unpriced };

  const { price, quantities = null, input_tokens = 0, cached_input_tokens = 0 } = body;
  if (cached_input_tokens > input_tokens) return { refused: invalid() };
  const versions = account.world.prices[price];
  if (!versions) return { refused: notFound() };
  const listed = versions.at(-1)!;
  const free = { credits: 0 };
  const rates: Partial<Rates> = {
    calls: free,
    tool_call_count: free,
    cached_input_tokens: listed.input_tokens,
    ...listed,
  };

  const counts = Object.entries<number>({
    calls: 1,
    input_tokens: input_tokens - cached_input_tokens,
    cached_input_tokens,
    output_tokens: body.output_tokens ?? 0,
    tool_call_count: body.tool_call_count ?? 0,
    ...quantities,
  }).filter(([, count]) => count > 0);
  if (counts.some(([name]) => !rates[name])) return { refused: refusal(409, 'unpriced') };
  if (cached_input_tokens > 0 && !listed.cached_input_tokens) reach(account, 'cached tokens at the input rate');

  const per = (name: string) => BigInt(rates[name]!.per ?? 1);
  const denominator = counts.reduce((product, [name]) => product * per(name), 1n);
  const numerator = sum(
    counts,
    ([name, count]) => (BigInt(count) * BigInt(rates[name]!.credits) * ONE_CREDIT * denominator) / per(name),
  );
  const cost = divideUp(numerator, denominator);
  if (cost > 10n ** 15n * ONE_CREDIT) return { refused: invalid() };
  if (numerator % denominator > 0n) reach(account, 'cost rounded up');
  return { cost, fields: { cost: showCost(cost), price, price_version: versions.length, quantities } };
}

/** The whole credits that a cost comes to, with the fraction that the account carries. */
export const wholeCredits = (account: Account, cost: bigint) => (account.fraction + cost) / ONE_CREDIT;

export function carryFraction(account: Account, cost = 0n): void {
  if (wholeCredits(account, cost) > cost / ONE_CREDIT) reach(account, 'fractions added up to a credit');
  account.fraction = (account.fraction + cost) % ONE_CREDIT;
}
