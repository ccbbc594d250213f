import type { Credits, EventOf } from '@app/domain';
import type { Rates } from '../changes/change-log';
import { shown } from '../fault';
import { type Book, MAX_AMOUNT, type Sources } from './book';
import { breach, expectFields } from './breach';
import { namedVersion } from './versions';

type Costed = EventOf<'consume' | 'hold_placed'>['data'];

const ONE_CREDIT = 10n ** 12n;

/** A consumption with a cost charges the whole credits of that and the fraction, and leaves the rest as the fraction. */
export function checkCharge(book: Book, sources: Sources, data: Costed, charged: Credits): void {
  const cost = costOf(book, sources, data);
  if (cost === undefined) return;
  const due = Number((book.fraction + cost) / ONE_CREDIT);
  if (charged !== due) breach(`it charges ${charged}, but its cost and the account's fraction come to ${due}`);
  book.fraction = (book.fraction + cost) % ONE_CREDIT;
}

/** A hold with a cost reserves that rounded up, and at least 1. */
export function checkReserve(book: Book, sources: Sources, data: Costed): void {
  const cost = costOf(book, sources, data);
  if (cost !== undefined) expectFields(data, { amount: Math.max(Number(roundedUp(cost, ONE_CREDIT)), 1) });
}

/** In 10^-12 of a credit. */
function costOf(book: Book, sources: Sources, data: Costed): bigint | undefined {
  const { log } = sources;
  const { cost: text, price, price_version, quantities } = data;
  if (price === undefined) {
    if ((price_version ?? quantities) !== undefined) breach('it has a price_version or quantities, but no price');
    if (text === undefined) return undefined;
  } else if (text === undefined || price_version === undefined)
    breach('it has a price, but no cost or no price_version');

  const [whole = '', places = ''] = text.split('.');
  const cost = BigInt(whole + places.padEnd(12, '0'));
  if (cost > BigInt(MAX_AMOUNT) * ONE_CREDIT) breach(`its cost is more than ${MAX_AMOUNT}`);
  if (price === undefined) return cost;

  if ((data.cached_input_tokens ?? 0) > (data.input_tokens ?? 0)) breach('it has more cached tokens than input tokens');
  const version = log && namedVersion(book, sources, log, log.prices, 'price', price, price_version);
  if (version && cost !== costAt(version.rates, data)) {
    breach(`its cost of ${text} is not what version ${price_version} of the price ${shown(price)} gives`);
  }
  return cost;
}

/** The sum of quantity × credits ÷ per, rounded up once. */
function costAt(rates: Rates, data: Costed): bigint {
  const { input_tokens = 0, cached_input_tokens = 0, output_tokens = 0, tool_call_count = 0, quantities = {} } = data;
  const rateOf = (name: string): Rates[string] | undefined => (Object.hasOwn(rates, name) ? rates[name] : undefined);
  const lines: [name: string, count: number, rate: Rates[string] | undefined][] = [
    ['calls', 1, rateOf('calls') ?? { credits: 0 }],
    ['input_tokens', input_tokens - cached_input_tokens, rateOf('input_tokens')],
    ['cached_input_tokens', cached_input_tokens, rateOf('cached_input_tokens') ?? rateOf('input_tokens')],
    ['output_tokens', output_tokens, rateOf('output_tokens')],
    ['tool_call_count', tool_call_count, rateOf('tool_call_count') ?? { credits: 0 }],
  ];
  for (const [name, count] of Object.entries(quantities)) lines.push([name, count, rateOf(name)]);

  let [total, divisor] = [0n, 1n];
  for (const [name, count, rate] of lines) {
    if (count === 0) continue;
    if (!rate) breach(`its price has no rate for ${shown(name)}`);
    const per = BigInt(rate.per ?? 1);
    total = total * per + BigInt(count) * BigInt(rate.credits) * divisor;
    divisor *= per;
  }
  return roundedUp(total * ONE_CREDIT, divisor);
}

export function roundedUp(dividend: bigint, divisor: bigint): bigint {
  return dividend / divisor + (dividend % divisor > 0n ? 1n : 0n);
}
