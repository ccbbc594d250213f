import type { Credits } from './credits';
import type { Money } from './money';
import type { Instant } from './time';

export type TopupCategory = 'purchased' | 'promotional' | 'plan' | 'replenish';
export type GrantCategory = TopupCategory | 'adjustment' | 'refund';

export const DEFAULT_PRIORITY = 50;

/** What a grant opens with. Only `expires_at` may change later. */
export interface GrantTerms {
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
}

/** Some of one grant's credits. */
export interface Draw {
  readonly grant_id: string;
  readonly amount: Credits;
}

export function free(grant: Grant): Credits {
  return grant.remaining - grant.held;
}

export function termsOf({ remaining, held, ...terms }: Grant): GrantTerms {
  return terms;
}

export function burnOrder(a: GrantTerms, b: GrantTerms): number {
  const expiry = (grant: GrantTerms): number => (grant.expires_at ? Date.parse(grant.expires_at) : Number.MAX_VALUE);
  const paid = (grant: GrantTerms): number => (grant.category === 'plan' || grant.category === 'promotional' ? 0 : 1);
  return a.priority - b.priority || expiry(a) - expiry(b) || paid(a) - paid(b) || a.version - b.version;
}

/** Up to `amount` of the credits that are not held, from the first grant on. */
export function draw(grants: readonly Grant[], amount: Credits): Draw[] {
  const draws: Draw[] = [];
  let wanted = amount;
  for (const grant of grants) {
    if (wanted === 0) break;
    const taken = Math.min(wanted, free(grant));
    if (taken > 0) draws.push({ grant_id: grant.id, amount: taken });
    wanted -= taken;
  }
  return draws;
}

export function drawAll(grants: readonly Grant[]): Draw[] {
  return draw(grants, Infinity);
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

/** Adds credits to a grant, which takes its place in burn order if it is new or had run dry. */
export function credit(grants: readonly Grant[], terms: GrantTerms, amount: Credits): readonly Grant[] {
  if (amount === 0) return grants;
  const live = grants.find((grant) => grant.id === terms.id);
  if (live) return grants.with(grants.indexOf(live), { ...live, remaining: live.remaining + amount });
  const place = grants.findLastIndex((grant) => burnOrder(grant, terms) < 0) + 1;
  // A spread that adds fields gives each object a hidden class of its own, and a pass over many is ten times as slow.
  return grants.toSpliced(place, 0, Object.assign({}, terms, { remaining: amount, held: 0 }));
}

/** Moves the end of some grants, and with it their place in burn order. */
export function endAt(grants: readonly Grant[], which: (grant: Grant) => boolean, expires_at: Instant | null): Grant[] {
  return grants.map((grant) => (which(grant) ? { ...grant, expires_at } : grant)).sort(burnOrder);
}

export function debit(grants: readonly Grant[], draws: readonly Draw[]): readonly Grant[] {
  return change(grants, draws, (grant, amount) => ({ ...grant, remaining: grant.remaining - amount }));
}

export function pin(grants: readonly Grant[], pins: readonly Draw[]): readonly Grant[] {
  return change(grants, pins, (grant, amount) => ({ ...grant, held: grant.held + amount }));
}

export function unpin(grants: readonly Grant[], pins: readonly Draw[]): readonly Grant[] {
  return change(grants, pins, (grant, amount) => ({ ...grant, held: grant.held - amount }));
}

function change(
  grants: readonly Grant[],
  draws: readonly Draw[],
  apply: (grant: Grant, amount: Credits) => Grant,
): readonly Grant[] {
  const changed = grants.slice();
  for (const { grant_id, amount } of draws) {
    const index = changed.findIndex((grant) => grant.id === grant_id);
    const before = changed[index];
    const after = before && apply(before, amount);
    if (!after || after.held < 0 || free(after) < 0) throw new Error(`Grant ${grant_id} lacks the ${amount} credits`);
    if (after.remaining === 0) changed.splice(index, 1);
    else changed[index] = after;
  }
  return changed;
}
