import { append } from './book';
import { iso, isoOrNever } from './calendar';
import { allows, free, min, pinned, total } from './figures';
import { moveLots } from './lots';
import { reach } from './outcomes';
import { worth } from './revenue';
import { type Account, type Answer, type Body, type Cause, type Grant, type Id, type Paid, type Part } from './state';
import { CYCLES, invalid, notFound, type Purpose, refusal } from './state';

export const isCyclic = ({ category }: Grant) => CYCLES.some((cycle) => cycle === category);
export const isFromPlan = (grant: Grant) => grant.category === 'plan' || isCyclic(grant);

/** The grants with credits left. The sort is stable, so the oldest comes first among equals. */
export function inBurnOrder(account: Account): Grant[] {
  const paidFor = (grant: Grant) => (['plan', 'subscription', 'promotional'].includes(grant.category) ? 0 : 1);
  const general = (grant: Grant) => (grant.onlyFor ? 0 : 1);
  const bySoonest = (a: Grant, b: Grant) => (a.expiresAt === b.expiresAt ? 0 : a.expiresAt - b.expiresAt);
  return account.grants
    .filter((grant) => grant.remaining > 0n)
    .sort((a, b) => a.priority - b.priority || general(a) - general(b) || bySoonest(a, b) || paidFor(a) - paidFor(b));
}

/** The credits that no hold pins, in burn order. */
export function freeParts(account: Account, wanted: (grant: Grant) => boolean = () => true): Part[] {
  const parts = inBurnOrder(account).map((grant) => ({ grant, amount: free(account, grant) }));
  return parts.filter(({ grant, amount }) => amount > 0n && wanted(grant));
}

export const partsFor = (account: Account, purpose?: Purpose) => freeParts(account, (grant) => allows(grant, purpose));

/** The first `amount` credits of the parts, or all of them if they have fewer. */
export function first(parts: Part[], amount: bigint): Part[] {
  const taken: Part[] = [];
  for (const part of parts) taken.push({ grant: part.grant, amount: min(part.amount, amount - total(taken)) });
  return taken.filter((part) => part.amount > 0n);
}

function move({ world }: Account, grant: Grant, by: bigint, cause: Cause): void {
  grant.moves.push({ at: world.now, cause, before: grant.remaining, after: grant.remaining + by });
  grant.remaining += by;
}

export function take(account: Account, parts: Part[], cause: Cause = 'other'): void {
  for (const { grant, amount } of parts) move(account, grant, -amount, cause);
}

export function putBack(account: Account, parts: Part[]): void {
  for (const { grant, amount } of parts) move(account, grant, amount, 'other');
}

/** The ledger's own expiry of these parts, in one entry. At a period's end, others are `carried` with them. */
export function expire(account: Account, parts: Part[], carried: Part[] = [], to?: Grant): void {
  moveLots(carried, parts, to);
  take(account, parts, 'expiry');
  if (total(parts) > 0n) append(account, 'expiry', -total(parts));
}

export interface GrantTerms {
  category: string;
  name?: string | null;
  onlyFor?: string[] | null;
  startsAt?: number | null;
  priority?: number;
  expiresAt?: number;
  paid?: Paid | null;
}

export function openGrant(account: Account, id: Id, amount: bigint, terms: GrantTerms): Grant {
  const { category, priority = 50, expiresAt = Infinity, paid = null } = terms;
  const { name = null, onlyFor = null, startsAt = null } = terms;
  const origin = { createdAt: account.world.now, period: account.period, paid };
  const history = { lots: [], expired: 0n, rolledOver: 0n };
  const grant: Grant = {
    ...history,
    id,
    category,
    name,
    onlyFor,
    startsAt,
    scheduled: startsAt !== null && startsAt > account.world.now,
    amount,
    remaining: 0n,
    moves: [],
    priority,
    expiresAt,
    ended: false,
    ...origin,
  };
  account.grants.push(grant);
  grant.lots.push({ grant, amount });
  move(account, grant, amount, 'opening');
  return grant;
}

export function changeGrantEnd(account: Account, id: string, { expires_at }: Body): Answer {
  const expiresAt = expires_at === null ? Infinity : Date.parse(expires_at);
  const grant = account.grants.find((grant) => grant.id.value === id);
  if (!grant) return notFound();
  if (isCyclic(grant)) reach(account, 'new end refused to daily or weekly credits');
  if (isFromPlan(grant) || expiresAt <= account.world.now) return invalid();
  if (expiresAt <= (grant.startsAt ?? 0)) {
    reach(account, 'new end refused before the start');
    return invalid();
  }
  if (grant.ended) return refusal(409, 'grant_ended');

  reach(account, grant.remaining > 0n ? 'new end for a grant' : 'new end for an empty grant');
  grant.expiresAt = expiresAt;
  return { status: 200, body: showGrant(account, grant) };
}

export function showGrant(account: Account, grant: Grant) {
  return {
    id: grant.id,
    category: grant.category,
    name: grant.name,
    only_for: grant.onlyFor,
    starts_at: grant.startsAt && iso(grant.startsAt),
    amount: grant.amount,
    remaining: grant.remaining,
    held: pinned(account, grant),
    priority: grant.priority,
    expires_at: isoOrNever(grant.expiresAt),
    created_at: iso(grant.createdAt),
    paid: grant.paid,
    value: grant.paid && worth(grant, grant.remaining),
  };
}
