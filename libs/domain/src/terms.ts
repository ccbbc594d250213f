import type { Credits } from './credits';
import type { Money } from './money';
import type { Percent } from './prices';
import type { Instant } from './time';

export type AccountKind = 'user' | 'organization';

export const ACCOUNT_STATUSES = ['active', 'frozen', 'closed'] as const;
export type AccountStatus = (typeof ACCOUNT_STATUSES)[number];

export interface AutoReplenish {
  readonly threshold: Credits;
  readonly amount: Credits;
  readonly max_per_period: number;
  /** How many top-ups one command may set off. */
  readonly max_at_once: number;
  /** For each top-up. */
  readonly paid: Money | null;
}

export interface PendingPlan {
  readonly plan: string | null;
  readonly effective_from: Instant;
}

export interface Alerts {
  readonly used_percents: readonly number[] | null;
  readonly days_before_expiry: number | null;
}

export interface Terms {
  readonly status: AccountStatus;
  readonly plan: string | null;
  readonly pending_plan: PendingPlan | null;
  readonly overdraft_limit: Credits;
  readonly daily_limit: Credits | null;
  readonly low_balance_threshold: Credits | null;
  readonly auto_replenish: AutoReplenish | null;
  readonly alerts: Alerts | null;
  readonly discount_percent: Percent | null;
}

export const DEFAULT_TERMS: Terms = {
  status: 'active',
  plan: null,
  pending_plan: null,
  overdraft_limit: 0,
  daily_limit: null,
  low_balance_threshold: null,
  auto_replenish: null,
  alerts: null,
  discount_percent: null,
};

export const DEFAULT_REPLENISHING = { max_per_period: 10, max_at_once: 1, paid: null } as const;

/** As an event has them. */
export type WrittenTerms = Omit<Terms, 'alerts' | 'discount_percent'> & Partial<Terms>;

/** The terms of schema 3 are left out unless they are set, so that the event can keep an earlier one. */
export function writtenTerms({ alerts, discount_percent, ...terms }: Terms): WrittenTerms {
  return { ...terms, ...(alerts && { alerts }), ...(discount_percent !== null && { discount_percent }) };
}

/** The terms of an event, which may lack those that a later schema added. */
export function recordedTerms(terms: WrittenTerms): Terms {
  const auto_replenish = terms.auto_replenish && { ...DEFAULT_REPLENISHING, ...terms.auto_replenish };
  return { ...DEFAULT_TERMS, ...terms, auto_replenish };
}

/** What is undefined in `changes` keeps its value. */
export function amended<T extends object>(before: T, changes: NoInfer<Partial<T>>): T {
  const after = { ...before };
  for (const name in before) if (changes[name] !== undefined) after[name] = changes[name];
  return after;
}

export function sameTerms(a: Terms, b: Terms): boolean {
  return same(a, b);
}

function same(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return a === b;
  if (Array.isArray(a) && a.length !== (b as unknown[]).length) return false;
  return Object.entries(a).every(([name, value]) => same(value, (b as Record<string, unknown>)[name]));
}
