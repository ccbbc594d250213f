import { append, created, isTooFarAhead, type Sent } from './book';
import { draw, undo } from './debts';
import { consumptions, ofType, max, min, refundable, reversible, room, spendable, total } from './figures';
import { first, freeParts, isCyclic, openGrant, partsFor, take } from './grants';
import { checkFloor, insufficient } from './limits';
import { moveLots, reverseLots } from './lots';
import { reach } from './outcomes';
import { settle } from './settle';
import { type Account, type Answer, type Entry, invalid, notFound, refusal } from './state';

export function refund(account: Account, sent: Sent): Answer {
  if (isTooFarAhead(account, sent)) return invalid();
  const { entry_id = null } = sent.body;
  const consumption = consumptions(account).find((entry) => entry.id.value === entry_id);
  if (entry_id && !consumption) return notFound();
  const left = consumption ? refundable(account, consumption) : BigInt(sent.body.amount);
  const amount = BigInt(sent.body.amount ?? left);
  if (amount === 0n || amount > left) return refusal(409, 'refund_exceeds_consumption');
  if (amount > room(account)) return refusal(409, 'balance_limit');

  const entry = append(account, 'refund', amount, { entry_id }, sent);
  entry.consumption = consumption;
  if (consumption) payBack(account, consumption, amount);
  else openGrant(account, entry.id, amount, { category: 'refund' });
  if (account.terms.status === 'closed') reach(account, 'refund to a closed account');
  settle(account);
  return created(account, entry);
}

function payBack(account: Account, consumption: Entry, amount: bigint): void {
  const returned = undo(account, consumption, amount);
  const cameLater = returned.filter(({ grant }) => grant.createdAt > consumption.effectiveAt);
  if (total(returned) < amount) reach(account, 'refund of a debt still owed');
  if (cameLater.length > 0) reach(account, 'refund of a repaid debt');
  if (returned.some(({ grant }) => grant.ended)) reach(account, 'refund into an ended grant');
  if (returned.some(({ grant }) => grant.ended && isCyclic(grant))) reach(account, 'refund into an ended day or week');
  if (consumption.period !== account.period) reach(account, 'refund from an earlier period');
}

export function adjustment(account: Account, sent: Sent): Answer {
  if (isTooFarAhead(account, sent)) return invalid();
  if (sent.body.entry_id) return reversal(account, sent);
  const delta = BigInt(sent.body.delta);
  if (delta > room(account)) return refusal(409, 'balance_limit');
  if (delta < 0n && -delta > spendable(account)) return insufficient(account, -delta);

  const entry = append(account, 'adjustment', delta, {}, sent);
  if (delta > 0n) openGrant(account, entry.id, delta, { category: 'adjustment' });
  else draw(account, entry, partsFor(account), -delta, 'adjustment');
  settle(account);
  return created(account, entry);
}

function reversal(account: Account, sent: Sent): Answer {
  const { entry_id, delta } = sent.body;
  if (delta > 0) return invalid();
  const topup = ofType(account, 'topup').find((entry) => entry.id.value === entry_id);
  if (!topup) return notFound();
  const grant = account.grants.find(({ id }) => id === topup.id)!;
  if (isCyclic(grant)) {
    reach(account, 'reversal refused to daily or weekly credits');
    return invalid();
  }
  const left = reversible(account, grant);
  const amount = delta ? BigInt(-delta) : left;
  if (amount === 0n || amount > left) return refusal(409, 'reversal_exceeds_topup');
  const tooDeep = checkFloor(account, amount);
  if (tooDeep) return tooDeep;

  const entry = append(account, 'adjustment', -amount, { entry_id }, sent);
  entry.reverses = grant;
  const own = first(
    freeParts(account, (other) => other === grant),
    amount,
  );
  take(account, own);
  const rolledOver = min(max(grant.rolledOver, 0n), amount - total(own));
  draw(
    account,
    entry,
    freeParts(account, ({ category }) => category === 'plan'),
    rolledOver,
  );
  draw(account, entry, partsFor(account), amount - total(own) - total(entry.draws));
  reverseLots(grant, entry.draws);
  if (grant.rolledOver > 0n) grant.rolledOver -= amount;
  if (entry.draws.length > 0) reach(account, 'reversal from other grants');
  if (grant.scheduled) reach(account, 'reversal of a scheduled grant');
  if (entry.debt > 0n) reach(account, 'reversal into debt');
  return created(account, entry);
}

export function expiry(account: Account, sent: Sent): Answer {
  if (isTooFarAhead(account, sent)) return invalid();
  const { grant_id = null } = sent.body;
  if (grant_id && !account.grants.some((grant) => grant.id.value === grant_id)) return notFound();
  const parts = freeParts(account, (grant) => (grant_id ? grant.id.value === grant_id : !grant.scheduled));
  const amount = BigInt(sent.body.amount ?? total(parts));
  if (amount === 0n || amount > total(parts)) return refusal(409, 'nothing_to_expire');

  if (parts[0]!.grant.scheduled) reach(account, 'expiry of a scheduled grant');
  moveLots([], first(parts, amount));
  take(account, first(parts, amount), 'expiry');
  return created(account, append(account, 'expiry', -amount, { grant_id }, sent));
}
