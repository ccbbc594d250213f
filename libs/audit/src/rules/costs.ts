import type { Credits, SoFar } from '@app/domain';
import type { LoggedPrice, Rates } from '../changes/change-log';
import { shown } from '../fault';
import { type Book, MAX_AMOUNT, type Sources } from './book';
import { breach, expectFields } from './breach';
import { namedVersion } from './versions';

/** A consumption, a hold or a hold's `so_far`. */
type Costed = Omit<SoFar, 'amount'>;

export const ONE_CREDIT = 10n ** 12n;
const HUNDRED = exact('100');

// prettier-ignore
export const COUNTS = [
  'input_tokens', 'cached_input_tokens', 'cache_write_tokens', 'cache_write_1h_tokens', 'output_tokens', 'tool_call_count',
] as const;

/** What only comes with a price. */
export const PRICED = [
  'price_version',
  'quantities',
  'version_fixed',
  'tier',
  'base_cost',
  'discount_percent',
] as const;

/** A consumption with a cost charges the whole credits of that and the fraction, and leaves the rest as the fraction. */
export function checkCharge(book: Book, cost: bigint | undefined, charged: Credits): void {
  if (cost === undefined) return;
  const due = Number((book.fraction + cost) / ONE_CREDIT);
  if (charged !== due) breach(`it charges ${charged}, but its cost and the account's fraction come to ${due}`);
  book.fraction = (book.fraction + cost) % ONE_CREDIT;
}

/** A hold with a cost reserves that rounded up, and at least 1. */
export function checkReserve(book: Book, sources: Sources, data: Costed): void {
  expectFields(data, { version_fixed: undefined });
  const cost = checkedCost(book, sources, data);
  if (cost !== undefined) expectFields(data, { amount: Math.max(Number(roundedUp(cost, ONE_CREDIT)), 1) });
}

/** In 10^-12 of a credit. With a price, it must be what the version in force gives, or one that was asked for by number. */
export function checkedCost(book: Book, sources: Sources, data: Costed, mayBeOld = false): bigint | undefined {
  const { log } = sources;
  const { cost: text, price, price_version } = data;
  if (price === undefined) {
    for (const name of PRICED) if (data[name] !== undefined) breach(`it has a ${name}, but no price`);
    if (text === undefined) return undefined;
  } else if (text === undefined || price_version === undefined)
    breach('it has a price, but no cost or no price_version');

  const cost = exact(text);
  if (cost > BigInt(MAX_AMOUNT) * ONE_CREDIT) breach(`its cost is more than ${MAX_AMOUNT}`);
  if (price === undefined) return cost;

  checkCounts(data);
  const discount = book.terms.discount_percent ?? '0';
  expectFields(data, { discount_percent: exact(discount) === 0n ? undefined : discount });
  const version = log && namedVersion(book, sources, log, log.prices, 'price', price, price_version, mayBeOld);
  if (!version) return cost;

  const due = costAt(version, data, exact(discount));
  const given = `what version ${price_version} of the price ${shown(price)} gives`;
  if (cost !== due.cost) breach(`its cost of ${text} is not ${given}`);
  if ((data.base_cost && exact(data.base_cost)) !== due.base) {
    breach(`its base_cost, ${shown(data.base_cost)}, is not ${given} before a markup`);
  }
  expectFields(data, { tier: due.tier });
  return cost;
}

export function checkCounts(data: Costed): void {
  const { input_tokens = 0, cached_input_tokens = 0, cache_write_tokens = 0, cache_write_1h_tokens = 0 } = data;
  if (cached_input_tokens + cache_write_tokens > input_tokens) breach('it has more cached tokens than input tokens');
  if (cache_write_1h_tokens > cache_write_tokens) breach('it has more cache_write_1h_tokens than cache_write_tokens');
  const twice = data.quantities && COUNTS.find((name) => name in data && name in (data.quantities ?? {}));
  if (twice) breach(`it has ${twice} both as a field and among its quantities`);
}

/** The sum of quantity × credits ÷ per, at the call's tier. It is marked up and discounted, and only then rounded up. */
function costAt(price: LoggedPrice, data: Costed, discount: bigint): { cost: bigint; base?: bigint; tier?: number } {
  let tier: LoggedPrice['tiers'][number] | undefined;
  for (const next of price.tiers) {
    const above = next.above_input_tokens;
    if (above < (data.input_tokens ?? 0) && above > (tier?.above_input_tokens ?? -1)) tier = next;
  }

  let [total, divisor] = [0n, 1n];
  for (const [name, count, rate] of linesOf(data, tier ? { ...price.rates, ...tier.rates } : price.rates)) {
    if (count === 0) continue;
    if (!rate) breach(`its price has no rate for ${shown(name)}`);
    const per = BigInt(rate.per ?? 1);
    total = total * per + BigInt(count) * BigInt(rate.credits) * ONE_CREDIT * divisor;
    divisor *= per;
  }
  const { markup_percent: markup } = price;
  return {
    cost: roundedUp(total * (HUNDRED + exact(markup ?? '0')) * (HUNDRED - discount), divisor * HUNDRED * HUNDRED),
    base: markup === null ? undefined : roundedUp(total, divisor),
    tier: tier?.above_input_tokens,
  };
}

/** Each token is in one line: that of its narrowest count, which without a rate has that of the count around it. */
function linesOf(data: Costed, rates: Rates): [name: string, count: number, rate: Rates[string] | undefined][] {
  const { input_tokens = 0, cached_input_tokens = 0, cache_write_tokens = 0, cache_write_1h_tokens = 0 } = data;
  const rateOf = (name: string): Rates[string] | undefined => (Object.hasOwn(rates, name) ? rates[name] : undefined);
  const input = rateOf('input_tokens');
  const written = rateOf('cache_write_tokens') ?? input;
  const lines: ReturnType<typeof linesOf> = [
    ['calls', 1, rateOf('calls') ?? { credits: 0 }],
    ['input_tokens', input_tokens - cached_input_tokens - cache_write_tokens, input],
    ['cached_input_tokens', cached_input_tokens, rateOf('cached_input_tokens') ?? input],
    ['cache_write_tokens', cache_write_tokens - cache_write_1h_tokens, written],
    ['cache_write_1h_tokens', cache_write_1h_tokens, rateOf('cache_write_1h_tokens') ?? written],
    ['output_tokens', data.output_tokens ?? 0, rateOf('output_tokens')],
    ['tool_call_count', data.tool_call_count ?? 0, rateOf('tool_call_count') ?? { credits: 0 }],
  ];
  for (const [name, count] of Object.entries(data.quantities ?? {})) lines.push([name, count, rateOf(name)]);
  return lines;
}

/** A decimal, in units of 10^-12. */
export function exact(decimal: string): bigint {
  const [whole = '', places = ''] = decimal.split('.');
  return BigInt(whole + places.padEnd(12, '0'));
}

export function roundedUp(dividend: bigint, divisor: bigint): bigint {
  return dividend / divisor + (dividend % divisor > 0n ? 1n : 0n);
}
