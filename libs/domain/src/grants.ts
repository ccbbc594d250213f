import { ascending } from './collection';
import type { Credits } from './credits';
import type { Given, GRANT_FIELDS, TOPUP_CATEGORIES } from './fields';
import type { Money } from './money';
import type { Instant } from './time';

export type TopupCategory = (typeof TOPUP_CATEGORIES)[number];
export type GrantCategory = TopupCategory | 'adjustment' | 'refund';

export const DEFAULT_PRIORITY = 50;
/** Of grants that are otherwise alike, these burn first. */
export const BURN_FIRST: readonly GrantCategory[] = ['plan', 'subscription', 'promotional'];

/** What a grant opens with. Only `expires_at` may change later, and `only_for` if a plan gave it. */
export interface GrantTerms extends Given<typeof GRANT_FIELDS> {
  /** The id and the version of the event that opened it. */
  readonly id: string;
  readonly version: number;
  readonly category: GrantCategory;
  readonly amount: Credits;
  readonly priority: number;
  readonly expires_at: Instant | null;
  readonly created_at: Instant;
  /** For all of `amount`. */
  readonly paid?: Money | null;
}

export interface Grant extends GrantTerms {
  /** Includes `held`. */
  readonly remaining: Credits;
  readonly held: Credits;
  /** It has not started yet. */
  readonly scheduled: boolean;
}

/** Some of one grant's credits. */
export interface Draw {
  readonly grant_id: string;
  readonly amount: Credits;
}

/** Credits going back to a grant, with its terms, because a grant that ran dry is no longer part of the account. */
export interface Return {
  readonly grant: GrantTerms;
  readonly amount: Credits;
}

export function free(grant: Grant): Credits {
  return grant.remaining - grant.held;
}

export function termsOf({ remaining, held, scheduled, ...terms }: Grant): GrantTerms {
  return terms;
}

export function grantsOf(draws: readonly Draw[]): string[] {
  return draws.map(({ grant_id }) => grant_id);
}

/** The name by which restricted grants judge a spend. */
export function subjectOf(spend: { allowed_as?: string; price?: string; model?: string }): string | undefined {
  return spend.allowed_as ?? spend.price ?? spend.model;
}

export function allows({ only_for }: GrantTerms, subject: string | undefined): boolean {
  if (!only_for || subject === undefined) return !only_for;
  return only_for.some((name) => (name.endsWith('*') ? subject.startsWith(name.slice(0, -1)) : subject === name));
}

/** Sorts after every instant. */
const NEVER = 'never';

export function burnOrder(a: GrantTerms, b: GrantTerms): number {
  return (
    a.priority - b.priority ||
    Number(b.only_for !== undefined) - Number(a.only_for !== undefined) ||
    ascending(a.expires_at ?? NEVER, b.expires_at ?? NEVER) ||
    Number(BURN_FIRST.includes(b.category)) - Number(BURN_FIRST.includes(a.category)) ||
    a.version - b.version
  );
}

/** Up to `amount` of the credits that are not held, from the first grant on. It looks at no more grants than it needs. */
export function draw(grants: Iterable<Grant>, amount: Credits = Infinity): Draw[] {
  const draws: Draw[] = [];
  if (amount === 0) return draws;
  let wanted = amount;
  for (const grant of grants) {
    const taken = Math.min(wanted, free(grant));
    if (taken > 0) draws.push({ grant_id: grant.id, amount: taken });
    wanted -= taken;
    if (wanted === 0) break;
  }
  return draws;
}

/** With the draws' credits laid end to end, those from `start` up to `end`. */
export function slice(draws: readonly Draw[], start: Credits, end: Credits): Draw[] {
  const parts: Draw[] = [];
  let offset = 0;
  for (const { grant_id, amount } of draws) {
    const overlap = Math.min(end, offset + amount) - Math.max(start, offset);
    if (overlap > 0) parts.push({ grant_id, amount: overlap });
    offset += amount;
  }
  return parts;
}

/** One draw for each grant, in the order in which they first appear. */
export function merged(draws: readonly Draw[]): Draw[] {
  const sums = new Map<string, Credits>();
  for (const { grant_id, amount } of draws) sums.set(grant_id, (sums.get(grant_id) ?? 0) + amount);
  return Array.from(sums, ([grant_id, amount]) => ({ grant_id, amount }));
}
