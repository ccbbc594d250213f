import { append, created, type Sent } from './book';
import { MINUTE } from './calendar';
import { consumptions, min, refundable, room, size, spendable } from './figures';
import { first, freeParts, issue, openGrant, remove, settle, spend, total } from './grants';
import { reach } from './outcomes';
import { admit, insufficient, usageOf } from './spending';
import { type Account, type Answer, type Entry, refusal } from './state';

export function isTooFarAhead(account: Account, { body }: Sent): boolean {
  return Date.parse(body.occurred_at) > account.world.now + 5 * MINUTE;
}

export function topup(account: Account, sent: Sent): Answer {
  const { category = 'purchased', priority, expires_at, stripe_invoice_id: invoice } = sent.body;
  const amount = BigInt(sent.body.amount);
  const earlier = account.entries.find(
    ({ fields }) => invoice && fields.stripe_invoice_id === invoice && fields.category === category,
  );
  if (earlier) {
    if (earlier.delta !== amount) return refusal(409, 'invoice_conflict');
    reach(account, 'replay by invoice');
    return { ...created(account, earlier), replayed: true };
  }

  const expiresAt = expires_at ? Date.parse(expires_at) : Infinity;
  if (isTooFarAhead(account, sent) || expiresAt <= account.world.now) return refusal(400, 'validation_failed');
  if (amount > room(account)) return refusal(409, 'balance_limit');
  return created(account, issue(account, amount, { category, priority, expiresAt }, sent));
}

export function consume(account: Account, sent: Sent): Answer {
  if (isTooFarAhead(account, sent)) return refusal(400, 'validation_failed');
  const amount = BigInt(sent.body.amount);
  const memberId = sent.body.member ?? null;
  const refused = admit(account, amount, memberId, 'consumption');
  if (refused) return refused;

  const entry = append(account, 'consume', -amount, { member_id: memberId, ...usageOf(sent.body) }, sent);
  entry.draws = spend(account, freeParts(account), amount);
  return created(account, entry);
}

export function refund(account: Account, sent: Sent): Answer {
  if (isTooFarAhead(account, sent)) return refusal(400, 'validation_failed');
  const { entry_id = null } = sent.body;
  const consumption = consumptions(account).find((entry) => entry.id.value === entry_id);
  if (entry_id && !consumption) return refusal(404, 'not_found');
  const left = consumption ? refundable(account, consumption) : BigInt(sent.body.amount);
  const amount = BigInt(sent.body.amount ?? left);
  if (amount === 0n || amount > left) return refusal(409, 'refund_exceeds_consumption');
  if (amount > room(account)) return refusal(409, 'balance_limit');

  const entry = append(account, 'refund', amount, { entry_id }, sent);
  entry.consumption = consumption;
  const fromNoGrant = consumption ? amount - returnToGrants(account, consumption, amount) : amount;
  if (fromNoGrant > 0n) openGrant(account, entry.id, fromNoGrant, { category: 'refund' });
  settle(account);
  return created(account, entry);
}

/** Shortens the consumption's draws from the end. Its debt was drawn last of all, so that is refunded first. */
function returnToGrants(account: Account, consumption: Entry, amount: bigint): bigint {
  const drawn = total(consumption.draws);
  const kept = first(consumption.draws, min(drawn, refundable(account, consumption)));
  const returned = first(consumption.draws.toReversed(), drawn - total(kept));
  for (const part of returned) part.grant.remaining += part.amount;
  consumption.draws = kept;

  if (total(returned) < amount) reach(account, 'refund of a debt');
  if (returned.some((part) => part.grant.ended)) reach(account, 'refund into an ended grant');
  if (consumption.effectiveAt < account.period.start) reach(account, 'refund from an earlier period');
  return total(returned);
}

export function adjustment(account: Account, sent: Sent): Answer {
  if (isTooFarAhead(account, sent)) return refusal(400, 'validation_failed');
  const delta = BigInt(sent.body.delta);
  if (delta > room(account)) return refusal(409, 'balance_limit');
  if (delta < 0n && -delta > spendable(account)) return insufficient(account, -delta);

  const entry = append(account, 'adjustment', delta, {}, sent);
  if (delta > 0n) openGrant(account, entry.id, delta, { category: 'adjustment' });
  else spend(account, freeParts(account), size(entry));
  settle(account);
  return created(account, entry);
}

export function expiry(account: Account, sent: Sent): Answer {
  if (isTooFarAhead(account, sent)) return refusal(400, 'validation_failed');
  const { grant_id = null } = sent.body;
  if (grant_id && !account.grants.some((grant) => grant.id.value === grant_id)) return refusal(404, 'not_found');
  const parts = freeParts(account).filter((part) => !grant_id || part.grant.id.value === grant_id);
  const amount = BigInt(sent.body.amount ?? total(parts));
  if (amount === 0n || amount > total(parts)) return refusal(409, 'nothing_to_expire');

  remove(first(parts, amount));
  return created(account, append(account, 'expiry', -amount, { grant_id }, sent));
}
