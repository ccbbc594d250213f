import type { Plan, Price } from '../api/api';
import { grouped } from '../format/figures';
import { type Rate, rateLabel, ratesLabel } from '../format/rates';
import { optionalLabel, percentLabel, restrictionLabel, type Views } from '../format/terms';

export type PlanTerms = Omit<Plan, 'code' | 'version'>;

/** Older versions in the change log lack the newer terms. */
const allotmentLabel = (credits?: number): string => (credits ? grouped(credits) : '');

export const PLAN_TERMS: Views<PlanTerms> = {
  name: ['Name', optionalLabel],
  monthly_credits: ['Monthly credits', grouped],
  weekly_credits: ['Weekly credits', allotmentLabel],
  daily_credits: ['Daily credits', allotmentLabel],
  only_for: ['Restriction', restrictionLabel],
  rollover_limit: ['Rollover limit', grouped],
  is_pro: ['Tier', (pro) => (pro ? 'Pro' : 'Standard')],
};

export type Pricing = Omit<Price, 'name' | 'version'>;
export type Tier = NonNullable<Price['tiers']>[number];

/** Each rate is a field of its own, so that two people can change one each. The prefix keeps any quantity's name safe. */
export type PriceTerms = Record<`rate:${string}`, Rate | undefined> & Omit<Pricing, 'rates'>;

const RATE = 'rate:';

/** The quantities that the ledger counts itself, and what it does when one has no rate. */
const COUNTED = new Map([
  ['input_tokens', { label: 'Input tokens', unrated: 'Refused' }],
  ['cached_input_tokens', { label: 'Cached tokens', unrated: 'As input tokens' }],
  ['cache_write_tokens', { label: 'Cache writes', unrated: 'As input tokens' }],
  ['cache_write_1h_tokens', { label: '1-hour writes', unrated: 'As cache writes' }],
  ['output_tokens', { label: 'Output tokens', unrated: 'Refused' }],
  ['tool_call_count', { label: 'Tool calls', unrated: 'Free' }],
  ['calls', { label: 'Calls', unrated: 'Free' }],
]);

export const TOKENS = [...COUNTED.keys()].filter((quantity) => quantity.endsWith('_tokens'));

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

export function tierLabel({ above_input_tokens }: Tier): string {
  return `Above ${grouped(above_input_tokens)} input tokens`;
}

/** In one order, however the rates were stored. */
export function tierRatesLabel({ rates }: Tier): string {
  const place = (quantity: string): string => `${TOKENS.includes(quantity) ? TOKENS.indexOf(quantity) : 9}${quantity}`;
  const sorted = Object.entries(rates).sort(([a], [b]) => (place(a) < place(b) ? -1 : 1));
  return ratesLabel(Object.fromEntries(sorted), quantityLabel);
}

export function lowestFirst(tiers: Price['tiers'] | undefined): Tier[] {
  return (tiers ?? []).toSorted((a, b) => a.above_input_tokens - b.above_input_tokens);
}

function tiersLabel(tiers: Price['tiers']): string {
  return lowestFirst(tiers)
    .map((tier) => `${tierLabel(tier)}: ${tierRatesLabel(tier)}`)
    .join('. ');
}

export function priceViews(...prices: (Rated | undefined)[]): Views<PriceTerms> {
  const rates = quantitiesOf(...prices).map((quantity): [string, Views<PriceTerms>[`rate:${string}`]] => [
    RATE + quantity,
    [quantityLabel(quantity), (rate) => (rate ? rateLabel(rate) : unratedLabel(quantity))],
  ]);
  return { ...Object.fromEntries(rates), tiers: ['Tiers', tiersLabel], markup_percent: ['Markup', percentLabel] };
}

export function priceTerms({ rates, tiers, markup_percent }: Pricing): PriceTerms {
  const fields = Object.entries(rates).map(([quantity, rate]): [string, Rate] => [RATE + quantity, rate]);
  return { ...Object.fromEntries(fields), tiers, markup_percent };
}

export function pricingOf({ tiers, markup_percent, ...fields }: PriceTerms): Pricing {
  const rates = Object.entries(fields).flatMap(([name, rate]): [string, Rate][] =>
    rate ? [[name.slice(RATE.length), rate]] : [],
  );
  return { rates: Object.fromEntries(rates), tiers, markup_percent };
}
