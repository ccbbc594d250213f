import type { Cost } from './cost';
import type { Money } from './money';
import type { Instant } from './time';

// Every field of a command, an entry and an account is declared here. Their types, the fingerprint, an entry's answer
// and the CSV follow from these tables, and the request classes and the importer fail to compile without one.

/** What to charge for a hold whose caller never comes back: an `amount`, a `cost`, or counts for the hold's price. */
export interface SoFarInput extends Partial<Readonly<Record<keyof typeof COUNT_FIELDS, number>>> {
  readonly amount?: number;
  readonly cost?: Cost;
  readonly quantities?: Readonly<Record<string, number>>;
}

interface Values {
  text: string;
  uuid: string;
  time: Instant;
  integer: number;
  flag: boolean;
  cost: Cost;
  money: Money;
  metadata: Readonly<Record<string, string>>;
  labels: Readonly<Record<string, string>>;
  quantities: Readonly<Record<string, number>>;
  names: readonly string[];
  percent: string;
  so_far: SoFarInput;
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
export const NOTE_FIELDS = { reason: 'text', metadata: 'metadata', occurred_at: 'time' } as const;

/** The counts that a price may put a rate on, besides `calls` and the caller's own `quantities`. */
export const COUNT_FIELDS = {
  input_tokens: 'integer',
  cached_input_tokens: 'integer',
  cache_write_tokens: 'integer',
  cache_write_1h_tokens: 'integer',
  output_tokens: 'integer',
  tool_call_count: 'integer',
} as const;

/** The work that a consumption paid for. */
const WORK_FIELDS = {
  asset_id: 'uuid',
  agent_id: 'text',
  agent_name: 'text',
  agent_type: ['main', 'subagent'],
  source: ['web', 'api'],
  provider: 'text',
  model: 'text',
  conversation_id: 'text',
  description: 'text',
  labels: 'labels',
} as const;

export const USAGE_FIELDS = { ...WORK_FIELDS, ...COUNT_FIELDS } as const;

/** What a capture takes from its hold, unless it gives its own. */
export const INHERITED_FIELDS = { ...WORK_FIELDS, metadata: 'metadata' } as const;

/** The ways to say what something costs, other than an `amount`. */
export const PRICING_FIELDS = { cost: 'cost', price: 'text', quantities: 'quantities' } as const;

const SPEND_FIELDS = {
  ...USAGE_FIELDS,
  ...PRICING_FIELDS,
  price_version: 'integer',
  overdraw: 'flag',
  estimated: 'flag',
} as const;

/** What a top-up may give its grant. A grant that was not given one does not have it, and shows null. */
export const GRANT_FIELDS = { name: 'text', starts_at: 'time', only_for: 'names' } as const;

const PURCHASE_FIELDS = {
  priority: 'integer',
  expires_at: 'time',
  stripe_invoice_id: 'text',
  payment_id: 'text',
  paid: 'money',
  ...GRANT_FIELDS,
} as const;

const SOLD = ['purchased', 'promotional', 'subscription'] as const;
export const TOPUP_CATEGORIES = [...SOLD, 'plan', 'replenish', 'daily', 'weekly'] as const;

const HOLD_FIELDS = { amount: 'integer', expires_at: 'time', so_far: 'so_far' } as const;

/** The body of each command. A consumption and a hold also name a `member`, which becomes `member_id`. */
export const COMMAND_FIELDS = {
  topup: { ...NOTE_FIELDS, amount: 'integer', category: SOLD, ...PURCHASE_FIELDS },
  consume: { ...NOTE_FIELDS, amount: 'integer', ...SPEND_FIELDS, settled: 'flag' },
  refund: { ...NOTE_FIELDS, amount: 'integer', entry_id: 'uuid' },
  adjustment: { ...NOTE_FIELDS, delta: 'integer', entry_id: 'uuid' },
  expiry: { ...NOTE_FIELDS, amount: 'integer', grant_id: 'uuid' },
  hold: { ...HOLD_FIELDS, ...PRICING_FIELDS, ...USAGE_FIELDS, metadata: 'metadata' },
  change_hold: HOLD_FIELDS,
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
  topup: { category: TOPUP_CATEGORIES, ...PURCHASE_FIELDS },
  consume: {
    member_id: 'uuid',
    hold_id: 'uuid',
    ...SPEND_FIELDS,
    base_cost: 'cost',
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

/** What a new account may be given, besides its `auto_replenish` and its `alerts`. */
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
  discount_percent: 'percent',
} as const satisfies Fields;

/** Those of the fields that are given, and not as null. */
export function picked<F extends Fields>(from: object, fields: F): Given<F> {
  const given: Record<string, unknown> = {};
  for (const name in fields) {
    const value = (from as Record<string, unknown>)[name];
    if (value != null) given[name] = value;
  }
  return given as Given<F>;
}

export function hasAny(from: object, fields: Fields): boolean {
  for (const name in fields) if ((from as Record<string, unknown>)[name] != null) return true;
  return false;
}
