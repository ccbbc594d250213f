// The naive ledger shares no code with the real one. It keeps lists of everything and finds each figure by scanning.
import type { Outcome } from './outcomes';

/** An id that the service makes up. Its value is learnt from the first answer that shows it. */
export class Id {
  value?: string;
}

/** A request's JSON body. */
export type Body = Record<string, any>;

export const ENTRY_TYPES = ['topup', 'consume', 'refund', 'adjustment', 'expiry'] as const;
export type EntryType = (typeof ENTRY_TYPES)[number];

/** Periods are told apart by identity, since a new one may start at the very instant that the last one did. */
export interface Period {
  start: number;
  end: number;
  previous?: Period;
  /** The plan credits that count as given in it. */
  allotted: bigint;
  /** Once it has ended: how many more of its plan credits may still roll over. */
  rolloverRoom: bigint;
}

export interface Paid {
  amount: number;
  currency: string;
}

/** Why a grant's credits changed, as far as the revenue report tells causes apart. */
export type Cause = 'opening' | 'expiry' | 'adjustment' | 'other';

export interface Grant {
  id: Id;
  category: string;
  name: string | null;
  onlyFor: string[] | null;
  startsAt: number | null;
  scheduled: boolean;
  amount: bigint;
  remaining: bigint;
  /** Every change of `remaining`. */
  moves: { at: number; cause: Cause; before: bigint; after: bigint }[];
  priority: number;
  /** Infinity for never. */
  expiresAt: number;
  createdAt: number;
  /** The one in which it was opened. */
  period: Period;
  ended: boolean;
  paid: Paid | null;
  /** Its credits that have not rolled over or expired, oldest first, by the top-up that they came from. */
  lots: Part[];
  /** For a top-up: how many of its credits have expired anywhere, and how many are still rolled over. */
  expired: bigint;
  rolledOver: bigint;
}

/** Some credits of one grant. */
export interface Part {
  grant: Grant;
  amount: bigint;
}

export interface Entry {
  id: Id;
  sequence: number;
  type: EntryType;
  delta: bigint;
  balanceAfter: bigint;
  occurredAt: number;
  /** When it moved the balance. The service may record what was due later than that. */
  effectiveAt: number;
  period: Period;
  actor: Id | 'system';
  key: string | null;
  /** The fields of its command, as the API shows them. */
  fields: Body;
  /**
   * The grants that have paid for it and not been paid back, in order: those it drew on, then those that repaid its
   * debt. A reversal leaves out what it took from its own top-up, which never comes back.
   */
  draws: Part[];
  /** What no grant has paid for yet. */
  debt: bigint;
  /** For a refund. */
  consumption?: Entry;
  /** For a reversal. */
  reverses?: Grant;
}

/** What a spend is for, as far as a restricted grant asks. */
export interface Purpose {
  price?: string | null;
  model?: string | null;
}

/** What a command comes to. */
export interface Charge {
  /** Either whole credits, or a cost in trillionths. */
  amount?: bigint;
  cost?: bigint;
  /** What its entry keeps of the pricing. */
  fields: Body;
}

export interface Hold {
  id: Id;
  memberId: string | null;
  amount: bigint;
  status: 'open' | 'captured' | 'released' | 'expired';
  expiresAt: number;
  createdAt: number;
  openedBy: Key;
  pins: Part[];
  /** What it was opened with. */
  body: Body;
  soFar: Charge | null;
  entryId: Id | null;
}

export interface Allocation {
  monthly_limit: number | null;
  rollover_enabled: boolean;
}

export interface Member {
  id: string;
  active: boolean;
  allocation: Allocation;
  pending: Allocation | null;
  dailyLimit: number | null;
  carried: bigint;
}

export interface Plan {
  monthly_credits: number;
  daily_credits: number;
  weekly_credits: number;
  only_for: string[] | null;
  version: number;
  rollover_limit: number;
  is_pro: boolean;
}

export type Rates = Record<string, { credits: number; per?: number }>;

/** A whole number, or a decimal in a string. */
export type Percent = number | string;

export interface Price {
  rates: Rates;
  tiers?: { above_input_tokens: number; rates: Rates }[];
  markup_percent?: Percent;
}

export const CYCLES = ['weekly', 'daily'] as const;
export type Cycle = (typeof CYCLES)[number];

export interface Terms {
  status: 'active' | 'frozen' | 'closed';
  plan: string | null;
  overdraft_limit: number;
  daily_limit: number | null;
  auto_replenish: {
    threshold: number;
    amount: number;
    max_per_period?: number;
    max_at_once?: number;
    paid?: Paid;
  } | null;
  alerts: { used_percents?: number[]; days_before_expiry?: number } | null;
  discount_percent: Percent | null;
}

/** An API key. The admin's is bound to nothing. */
export interface Key {
  id: Id;
  secret: Id;
  account?: Account;
  memberId?: string;
}

export interface Answer {
  status: number;
  body?: Body;
  replayed?: boolean;
}

export interface Account {
  world: World;
  id: string;
  externalId: string;
  name: string | null;
  kind: 'user' | 'organization';
  anchor: number;
  period: Period;
  terms: Terms;
  pendingPlan: { plan: string | null } | null;
  /** The plan's, as last read. */
  onlyFor: string[] | null;
  /** The size of the day and of the week, and the most that it has been in this one. */
  sizes: Record<Cycle, { size: bigint; most: bigint }>;
  /** In trillionths of a credit. */
  fraction: bigint;
  entries: Entry[];
  grants: Grant[];
  holds: Hold[];
  members: Member[];
  alerts: { type: string; at: number; data: Body }[];
  remembered: { key: string; caller: Key; command: unknown; answer: Answer }[];
}

export interface World {
  now: number;
  admin: Key;
  boundKeys: Key[];
  plans: Record<string, Plan>;
  /** Each price's versions, oldest first. */
  prices: Record<string, Price[]>;
  accounts: Account[];
  reached: Set<Outcome>;
}

export function refusal(status: number, code: string, figures: Body = {}): Answer {
  return { status, body: { status, code, ...figures } };
}

export const invalid = () => refusal(400, 'validation_failed');
export const notFound = () => refusal(404, 'not_found');
