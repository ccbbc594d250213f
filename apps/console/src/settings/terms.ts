import type { Plan, Price } from '../api/api';
import { grouped } from '../format/figures';
import { type Rate, rateLabel } from '../format/rates';
import { namesLabel, optionalLabel, type Views } from '../format/terms';

export type PlanTerms = Omit<Plan, 'code' | 'version'>;

export const PLAN_TERMS: Views<PlanTerms> = {
  name: ['Name', optionalLabel],
  monthly_credits: ['Monthly credits', grouped],
  weekly_credits: ['Weekly credits', grouped],
  daily_credits: ['Daily credits', grouped],
  only_for: ['Only for', (names) => namesLabel(names) || 'Anything'],
  rollover_limit: ['Rollover limit', grouped],
  is_pro: ['Tier', (pro) => (pro ? 'Pro' : 'Standard')],
};

/** Each rate is a field of its own, so that two people can change one each. The prefix keeps any quantity's name safe. */
export type PriceTerms = Record<`rate:${string}`, Rate | undefined>;

const RATE = 'rate:';

/** The quantities that the ledger counts itself, and what it does when one has no rate. */
const COUNTED = new Map([
  ['input_tokens', { label: 'Input tokens', unrated: 'Refused' }],
  ['cached_input_tokens', { label: 'Cached tokens', unrated: 'As input tokens' }],
  ['output_tokens', { label: 'Output tokens', unrated: 'Refused' }],
  ['tool_call_count', { label: 'Tool calls', unrated: 'Free' }],
  ['calls', { label: 'Calls', unrated: 'Free' }],
]);

export function quantityLabel(quantity: string): string {
  return COUNTED.get(quantity)?.label ?? quantity;
}

export function unratedLabel(quantity: string): string {
  return COUNTED.get(quantity)?.unrated ?? 'Refused';
}

type Rated = Pick<Price, 'rates'>;

/** Those that the ledger counts, and then any other that one of these prices has. */
export function quantitiesOf(...prices: (Rated | undefined)[]): string[] {
  return [...new Set([...COUNTED.keys(), ...prices.flatMap((price) => Object.keys(price?.rates ?? {}))])];
}

export function priceViews(...prices: (Rated | undefined)[]): Views<PriceTerms> {
  return Object.fromEntries(
    quantitiesOf(...prices).map((quantity) => [
      RATE + quantity,
      [quantityLabel(quantity), (rate: Rate | undefined) => (rate ? rateLabel(rate) : unratedLabel(quantity))],
    ]),
  );
}

export function priceTerms({ rates }: Rated): PriceTerms {
  return Object.fromEntries(Object.entries(rates).map(([quantity, rate]) => [RATE + quantity, rate]));
}

export function ratesOf(terms: PriceTerms): Price['rates'] {
  return Object.fromEntries(
    Object.entries(terms).flatMap(([name, rate]) => (rate ? [[name.slice(RATE.length), rate]] : [])),
  );
}
