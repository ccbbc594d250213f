import { append, created, isTooFarAhead, type Sent } from './book';
import { iso, isoOrNever } from './calendar';
import { ofType, room } from './figures';
import { type GrantTerms, openGrant } from './grants';
import { reach } from './outcomes';
import { settle } from './settle';
import { type Account, type Answer, type Entry, invalid, type Paid, refusal } from './state';

export const showPaid = (paid?: Paid | null) => (paid ? { ...paid, currency: paid.currency.toUpperCase() } : null);

export function topup(account: Account, sent: Sent): Answer {
  const { category = 'purchased', priority, expires_at, starts_at, paid, name, only_for } = sent.body;
  const amount = BigInt(sent.body.amount);
  const startsAt = starts_at ? Date.parse(starts_at) : null;
  const expiresAt = expires_at ? Date.parse(expires_at) : Infinity;
  const shares = (entry: Entry, field: string) => sent.body[field] && entry.fields[field] === sent.body[field];
  const [earlier, another] = ofType(account, 'topup').filter(
    (entry) =>
      entry.fields.category === category && (shares(entry, 'stripe_invoice_id') || shares(entry, 'payment_id')),
  );
  if (earlier) {
    if (another) reach(account, 'invoice and payment of two top-ups');
    if (another || earlier.delta !== amount) return refusal(409, 'invoice_conflict');
    reach(account, shares(earlier, 'payment_id') ? 'replay by payment' : 'replay by invoice');
    return { ...created(account, earlier), replayed: true };
  }

  if (isTooFarAhead(account, sent) || expiresAt <= Math.max(account.world.now, startsAt ?? 0)) return invalid();
  if (account.terms.status === 'closed') return refusal(409, 'account_closed');
  if (amount > room(account)) return refusal(409, 'balance_limit');
  const terms = { category, priority, startsAt, expiresAt, paid, name, onlyFor: only_for };
  return created(account, issue(account, amount, terms, sent));
}

export function issue(account: Account, amount: bigint, terms: GrantTerms, sent?: Sent): Entry {
  const paid = showPaid(terms.paid);
  const fields = {
    category: terms.category,
    name: terms.name ?? null,
    only_for: terms.onlyFor ?? null,
    starts_at: terms.startsAt ? iso(terms.startsAt) : null,
    priority: terms.priority ?? 50,
    expires_at: isoOrNever(terms.expiresAt ?? Infinity),
    stripe_invoice_id: sent?.body.stripe_invoice_id ?? null,
    payment_id: sent?.body.payment_id ?? null,
    paid,
  };
  const entry = append(account, 'topup', amount, fields, sent);
  openGrant(account, entry.id, amount, { ...terms, paid });
  settle(account);
  return entry;
}
