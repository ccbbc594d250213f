import { append, type Sent } from './book';
import { isoOrNever } from './calendar';
import { free, min, sum } from './figures';
import { reach } from './outcomes';
import type { Account, Entry, Grant, Id, Part } from './state';

export const total = (parts: Part[]) => sum(parts, (part) => part.amount);

/** The grants with credits left. The sort is stable, so the oldest comes first among equals. */
export function inBurnOrder(account: Account): Grant[] {
  const paidFor = (grant: Grant) => (['plan', 'promotional'].includes(grant.category) ? 0 : 1);
  const bySoonest = (a: Grant, b: Grant) => (a.expiresAt === b.expiresAt ? 0 : a.expiresAt - b.expiresAt);
  return account.grants
    .filter((grant) => grant.remaining > 0n)
    .sort((a, b) => a.priority - b.priority || bySoonest(a, b) || paidFor(a) - paidFor(b));
}

export function freeParts(account: Account): Part[] {
  return inBurnOrder(account).map((grant) => ({ grant, amount: free(account, grant) }));
}

/** The first `amount` credits of the parts, or all of them if they have fewer. */
export function first(parts: Part[], amount: bigint): Part[] {
  const taken: Part[] = [];
  for (const part of parts) taken.push({ grant: part.grant, amount: min(part.amount, amount - total(taken)) });
  return taken.filter((part) => part.amount > 0n);
}

export function remove(parts: Part[]): void {
  for (const part of parts) part.grant.remaining -= part.amount;
}

/** Takes `amount` from the parts, and the rest as debt. */
export function spend(account: Account, parts: Part[], amount: bigint): Part[] {
  const draws = first(parts, amount);
  remove(draws);
  account.debt += amount - total(draws);
  if (amount > total(draws)) reach(account, 'debt');
  return draws;
}

/** Follows anything that adds or frees credits: those of ended grants expire, and the others repay the debt. */
export function settle(account: Account): void {
  for (const part of freeParts(account)) {
    if (part.grant.ended) expire(account, [part]);
  }
  const repayment = first(freeParts(account), account.debt);
  remove(repayment);
  account.debt -= total(repayment);
  if (repayment.length > 0) reach(account, 'debt repaid');
}

export function expire(account: Account, parts: Part[]): void {
  remove(parts);
  if (total(parts) > 0n) append(account, 'expiry', -total(parts));
}

export interface GrantTerms {
  category: string;
  priority?: number;
  expiresAt?: number;
}

export function openGrant(account: Account, id: Id, amount: bigint, terms: GrantTerms): void {
  const { category, priority = 50, expiresAt = Infinity } = terms;
  const createdAt = account.world.now;
  account.grants.push({ id, category, amount, remaining: amount, priority, expiresAt, createdAt, ended: false });
}

export function issue(account: Account, amount: bigint, terms: GrantTerms, sent?: Sent): Entry {
  const fields = {
    category: terms.category,
    priority: terms.priority ?? 50,
    expires_at: isoOrNever(terms.expiresAt ?? Infinity),
    stripe_invoice_id: sent?.body.stripe_invoice_id ?? null,
  };
  const entry = append(account, 'topup', amount, fields, sent);
  openGrant(account, entry.id, amount, terms);
  settle(account);
  return entry;
}
