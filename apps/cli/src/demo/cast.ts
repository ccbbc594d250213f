/** The demo's business: an imaginary AI product, whose customers are all made up. */

import type { Rate } from '@app/domain';

export const PLANS = {
  free: { name: 'Free', daily_credits: 150 },
  starter: { name: 'Starter', monthly_credits: 5_000, rollover_limit: 1_000 },
  pro: { name: 'Pro', monthly_credits: 20_000, rollover_limit: 5_000, is_pro: true },
  business: { name: 'Business', monthly_credits: 50_000, rollover_limit: 10_000, is_pro: true },
};
export type PlanCode = keyof typeof PLANS;

/** What 1,000 credits sell for, in each currency's minor units. */
export const LIST_PRICES = { USD: 1_000, EUR: 920, JPY: 1_500 };

export interface Customer {
  readonly external_id: string;
  readonly name: string;
  /** Null pays as it goes. */
  readonly plan: PlanCode | null;
  /** The day of the story on which it signs up. */
  readonly joins: number;
  readonly callsADay: number;
  readonly currency: keyof typeof LIST_PRICES;
}

function customer(name: string, plan: PlanCode | null, joins: number, callsADay: number): Customer {
  return { external_id: name.toLowerCase().replaceAll(' ', '-'), name, plan, joins, callsADay, currency: 'USD' };
}

export const ORGANIZATION: Customer = { ...customer('Acme Example Corp', 'business', 0, 32), external_id: 'acme' };

/** The organization's members, the busiest first. */
export const TEAMS = [
  { external_id: 'acme-support', name: 'Acme Support Team', monthly_limit: null, daily_limit: 3_000 },
  { external_id: 'acme-research', name: 'Acme Research Team', monthly_limit: 14_000, rollover_enabled: true },
  { external_id: 'acme-marketing', name: 'Acme Marketing Team', monthly_limit: 15_000 },
  { external_id: 'acme-design', name: 'Acme Design Team', monthly_limit: 10_000, rollover_enabled: true },
  { external_id: 'acme-sales', name: 'Acme Sales Team', monthly_limit: 9_000, daily_limit: 1_000 },
  { external_id: 'acme-legal', name: 'Acme Legal Team', monthly_limit: 7_000 },
] as const;

export const CUSTOMERS: readonly Customer[] = [
  ORGANIZATION,
  customer('Imaginary Freight', 'pro', 0, 10),
  customer('Placeholder Press', 'pro', 0, 7),
  customer('Pretend Robotics', null, 0, 6),
  customer('Sample Street Bakery', 'free', 0, 0.3),
  customer('Fictional Films', 'starter', 0, 2),
  customer('Lorem Ipsum Legal', 'starter', 0, 1.5),
  customer('Make-Believe Maps', 'pro', 2, 5),
  customer('Nowhere Travel', 'free', 4, 0.8),
  customer('Hypothetical Health', 'pro', 7, 8),
  customer('Mock Turtle Games', null, 9, 3),
  customer('Notional Insurance', 'starter', 12, 2.5),
  customer('Stand-In Staffing', 'free', 15, 0.4),
  customer('Daydream Dairy', 'starter', 18, 1),
  customer('Unreal Estates', 'starter', 22, 3),
  customer('Tall Tale Tutors', 'free', 25, 1.2),
  { ...customer('Figment Furniture', null, 32, 2), currency: 'JPY' },
  customer('So-and-So Software', 'pro', 33, 6),
  customer('Would-Be Wines', 'free', 37, 0.3),
  customer('Invented Instruments', 'starter', 41, 2),
  customer('Storybook Solar', 'pro', 46, 5),
  { ...customer('Dummy Data Works', null, 51, 4), currency: 'EUR' },
  customer('Mythical Motors', 'starter', 56, 1.5),
  customer('Such-and-Such Shoes', 'free', 61, 0.6),
  customer('Supposed Shipping', 'pro', 67, 7),
  customer('Castle in the Air Hotels', 'starter', 73, 2),
  customer('Made-Up Music', 'free', 80, 1),
  customer('What-If Analytics', 'starter', 86, 3),
];

/** Each has a price of its own name. */
export const MODELS = [
  { model: 'swift-2', provider: 'example-ai' },
  { model: 'sage-3', provider: 'example-ai' },
  { model: 'open-70b', provider: 'sample-cloud' },
  { model: 'sage-3-deep', provider: 'example-ai' },
] as const;

/** The provider's rates. */
function byTheToken(input: number, output: number): Record<string, Rate> {
  const aMillion = (credits: number): Rate => ({ credits, per: 1_000_000 });
  return { input_tokens: aMillion(input), cached_input_tokens: aMillion(input / 10), output_tokens: aMillion(output) };
}

/** What an hour of transcription costs. */
export const CREDITS_AN_HOUR = 420;

export const PRICES = {
  'swift-2': { rates: byTheToken(2_000, 7_500), markup_percent: 60 },
  'sage-3': { rates: byTheToken(8_000, 30_000), markup_percent: 50 },
  'open-70b': { rates: byTheToken(4_000, 15_000), markup_percent: 40 },
  'sage-3-deep': {
    rates: { ...byTheToken(28_800, 108_000), tool_call_count: { credits: 8, per: 5 } },
    markup_percent: 25,
  },
  transcription: { rates: { audio_seconds: { credits: CREDITS_AN_HOUR / 60, per: 60 } } },
} satisfies Record<(typeof MODELS)[number]['model'] | 'transcription', object>;

export const PRICE_CUT = { name: 'open-70b', price: { ...PRICES['open-70b'], markup_percent: 25 } };

export const AGENTS = [
  { agent_id: 'helpdesk', agent_name: 'Helpdesk', tokens: 2_500, description: 'Answer a support ticket' },
  { agent_id: 'researcher', agent_name: 'Researcher', tokens: 9_000, description: 'Summarize a set of documents' },
  { agent_id: 'copywriter', agent_name: 'Copywriter', tokens: 3_500, description: 'Draft a product page' },
  { agent_id: 'code-reviewer', agent_name: 'Code reviewer', tokens: 7_000, description: 'Review a pull request' },
  { agent_id: 'translator', agent_name: 'Translator', tokens: 2_000, description: 'Translate a help article' },
] as const;

/** The part of the product that each agent works in. */
export const FEATURES: Record<(typeof AGENTS)[number]['agent_id'], string> = {
  helpdesk: 'inbox',
  researcher: 'documents',
  copywriter: 'editor',
  'code-reviewer': 'reviews',
  translator: 'editor',
};
