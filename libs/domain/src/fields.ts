import type { Cost } from './cost';
import type { Money } from './money';
import type { Instant } from './time';

// Every field of a command, an entry and an account is declared here. Their types, the fingerprint, an entry's answer
// and the CSV follow from these tables, and the request classes and the importer fail to compile without one.

interface Values {
  text: string;
  uuid: string;
  time: Instant;
  integer: number;
  flag: boolean;
  cost: Cost;
  money: Money;
  labels: Readonly<Record<string, string>>;
  quantities: Readonly<Record<string, number>>;
}

/** What a field holds: one of the kinds above, or one of a list of words. */
export type FieldKind = keyof Values | readonly string[];
export type Fields = Readonly<Record<string, FieldKind>>;

type ValueOf<Kind> = Kind extends keyof Values ? Values[Kind] : Kind extends readonly (infer Word)[] ? Word : never;

/** The fields with their values, where any may be left out. */
export type Given<F extends Fields> = { readonly [Name in keyof F]?: ValueOf<F[Name]> };

/** The fields with their values, where one that was not given is null. */
export type Shown<F extends Fields> = { readonly [Name in keyof F]: ValueOf<F[Name]> | null };

/** What any entry may carry. */
export const NOTE_FIELDS = { reason: 'text', metadata: 'labels', occurred_at: 'time' } as const;

/** The counts that a price may put a rate on, besides `calls` and the caller's own `quantities`. */
export const COUNT_FIELDS = {
  input_tokens: 'integer',
  cached_input_tokens: 'integer',
  output_tokens: 'integer',
  tool_call_count: 'integer',
} as const;

/** What a consumption paid for. */
export const USAGE_FIELDS = {
  asset_id: 'uuid',
  agent_id: 'text',
  agent_name: 'text',
  agent_type: ['main', 'subagent'],
  source: ['web', 'api'],
  provider: 'text',
  model: 'text',
  conversation_id: 'text',
  description: 'text',
  ...COUNT_FIELDS,
} as const;

/** The ways to say what something costs, other than an `amount`. */
export const PRICING_FIELDS = { cost: 'cost', price: 'text', quantities: 'quantities' } as const;

const SPEND_FIELDS = { ...USAGE_FIELDS, ...PRICING_FIELDS, overdraw: 'flag' } as const;

const PURCHASE_FIELDS = {
  priority: 'integer',
  expires_at: 'time',
  stripe_invoice_id: 'text',
  payment_id: 'text',
  paid: 'money',
} as const;

/** The body of each command. A consumption and a hold also name a `member`, which becomes `member_id`. */
export const COMMAND_FIELDS = {
  topup: { ...NOTE_FIELDS, amount: 'integer', category: ['purchased', 'promotional'], ...PURCHASE_FIELDS },
  consume: { ...NOTE_FIELDS, amount: 'integer', ...SPEND_FIELDS, settled: 'flag' },
  refund: { ...NOTE_FIELDS, amount: 'integer', entry_id: 'uuid' },
  adjustment: { ...NOTE_FIELDS, delta: 'integer', entry_id: 'uuid' },
  expiry: { ...NOTE_FIELDS, amount: 'integer', grant_id: 'uuid' },
  hold: { amount: 'integer', ...PRICING_FIELDS, ...COUNT_FIELDS, expires_at: 'time' },
  capture: { ...NOTE_FIELDS, amount: 'integer', ...SPEND_FIELDS },
} as const satisfies Record<string, Fields>;

export type Notes = Given<typeof NOTE_FIELDS>;
export type Usage = Given<typeof USAGE_FIELDS>;
/** What decides a cost. A command has at most one of `amount`, `cost` and `price`. */
export type Pricing = Given<typeof PRICING_FIELDS & typeof COUNT_FIELDS>;
export type Body<Type extends keyof typeof COMMAND_FIELDS> = { readonly type: Type } & Given<
  (typeof COMMAND_FIELDS)[Type]
>;

/** What each type of entry shows besides the fields that all have. */
export const ENTRY_FIELDS = {
  topup: { category: ['purchased', 'promotional', 'plan', 'replenish'], ...PURCHASE_FIELDS },
  consume: {
    member_id: 'uuid',
    hold_id: 'uuid',
    ...SPEND_FIELDS,
    price_version: 'integer',
    settled: 'flag',
    settled_amount: 'integer',
  },
  refund: { entry_id: 'uuid' },
  adjustment: { entry_id: 'uuid' },
  expiry: { grant_id: 'uuid' },
} as const satisfies Record<string, Fields>;

/** The name of a field that some type of entry shows. */
export type EntryField = {
  [T in keyof typeof ENTRY_FIELDS]: keyof (typeof ENTRY_FIELDS)[T];
}[keyof typeof ENTRY_FIELDS];

/** What a new account may be given, besides its `auto_replenish`. */
export const ACCOUNT_FIELDS = {
  id: 'uuid',
  external_id: 'text',
  kind: ['user', 'organization'],
  period_anchor: 'time',
  name: 'text',
  email: 'text',
  plan: 'text',
  plan_credits_left: 'integer',
  overdraft_limit: 'integer',
  low_balance_threshold: 'integer',
  daily_limit: 'integer',
} as const satisfies Fields;
