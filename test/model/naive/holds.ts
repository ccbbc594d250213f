import { append, created, type Sent } from './book';
import { DAY, HOUR, iso } from './calendar';
import { isTooFarAhead } from './entry-commands';
import { first, freeParts, settle, spend, total } from './grants';
import { reach } from './outcomes';
import { admit, usageOf } from './spending';
import { type Account, type Answer, type Hold, Id, refusal } from './state';

export function showHold(account: Account, hold: Hold) {
  return {
    id: hold.id,
    account_id: account.id,
    member_id: hold.memberId,
    amount: hold.amount,
    status: hold.status,
    expires_at: iso(hold.expiresAt),
    created_at: iso(hold.createdAt),
  };
}

export function hold(account: Account, { body }: Sent): Answer {
  const { now } = account.world;
  const amount = BigInt(body.amount);
  const memberId = body.member ?? null;
  const expiresAt = body.expires_at ? Date.parse(body.expires_at) : now + HOUR;
  if (expiresAt <= now || expiresAt > now + 30 * DAY) return refusal(400, 'validation_failed');
  const refused = admit(account, amount, memberId, 'hold');
  if (refused) return refused;

  const pins = first(freeParts(account), amount);
  if (total(pins) < amount) reach(account, 'hold into the overdraft');
  const placed: Hold = { id: new Id(), memberId, amount, status: 'open', expiresAt, createdAt: now, pins };
  account.holds.push(placed);
  return { status: 201, body: showHold(account, placed) };
}

export function capture(account: Account, sent: Sent, holdId?: string): Answer {
  if (isTooFarAhead(account, sent)) return refusal(400, 'validation_failed');
  const hold = account.holds.find(({ id }) => id.value === holdId);
  if (!hold) return refusal(404, 'not_found');
  if (hold.status !== 'open') return refusal(409, 'hold_closed');
  const amount = BigInt(sent.body.amount ?? hold.amount);
  const extra = amount - hold.amount;
  const refused = extra > 0n && admit(account, extra, hold.memberId, 'consumption');
  if (refused) return refused;

  const fields = { hold_id: hold.id, member_id: hold.memberId, ...usageOf(sent.body) };
  const entry = append(account, 'consume', -amount, fields, sent);
  entry.draws = spend(account, [...hold.pins, ...freeParts(account)], amount);
  close(account, hold, 'captured');
  reach(account, extra > 0n ? 'capture of more' : extra < 0n ? 'capture of less' : 'capture of the same');
  return created(account, entry);
}

export function release(account: Account, _sent: Sent, holdId?: string): Answer {
  const hold = account.holds.find(({ id }) => id.value === holdId);
  if (!hold) return refusal(404, 'not_found');
  if (hold.status !== 'open') return refusal(409, 'hold_closed');
  close(account, hold, 'released');
  return { status: 200, body: showHold(account, hold) };
}

export function close(account: Account, hold: Hold, status: Hold['status']): void {
  hold.status = status;
  const endedAndFree = freeParts(account).filter((part) => part.grant.ended);
  if (total(endedAndFree) > 0n) reach(account, 'freed after its grant ended');
  settle(account);
}
