import { append, created, isTooFarAhead, type Sent } from './book';
import { DAY, HOUR, iso } from './calendar';
import { usageOf } from './consumptions';
import { draw } from './debts';
import { divideUp, max, spendable, total } from './figures';
import { first, freeParts } from './grants';
import { checkFloor, checkLimits, insufficient } from './limits';
import { reach } from './outcomes';
import { carryFraction, costOf, ONE_CREDIT, wholeCredits } from './prices';
import { replenish, replenishment } from './replenish';
import { settle } from './settle';
import { type Account, type Answer, type Entry, type Hold, Id, invalid, notFound, refusal } from './state';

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

function checkSpending(account: Account, required: bigint, memberId: string | null, replenished: bigint) {
  const short = required > spendable(account) + replenished;
  return checkLimits(account, required, memberId) ?? (short ? insufficient(account, required) : undefined);
}

export function hold(account: Account, { body, caller }: Sent): Answer {
  const { now } = account.world;
  const memberId = body.member ?? null;
  const expiresAt = body.expires_at ? Date.parse(body.expires_at) : now + HOUR;
  if (expiresAt <= now || expiresAt > now + 30 * DAY) return invalid();
  const { refused: unpriced, cost } = costOf(account, body);
  if (unpriced) return unpriced;
  const amount = cost === undefined ? BigInt(body.amount) : max(1n, divideUp(cost, ONE_CREDIT));
  const credits = replenishment(account, amount, 'holding');
  const refused = checkSpending(account, amount, memberId, credits);
  if (refused) return refused;

  replenish(account, credits);
  const pins = first(freeParts(account), amount);
  if (total(pins) < amount) reach(account, 'hold into the overdraft');
  if (body.price) reach(account, 'priced hold');
  const origin = { createdAt: now, openedBy: caller };
  const placed: Hold = { id: new Id(), memberId, amount, status: 'open', expiresAt, pins, ...origin };
  account.holds.push(placed);
  return { status: 201, body: showHold(account, placed) };
}

function findOpen(account: Account, { caller }: Sent, holdId?: string): { hold: Hold; refused?: Answer } {
  const hold = account.holds.find(({ id }) => id.value === holdId)!;
  if (!hold) return { hold, refused: notFound() };
  if (caller.account && hold.openedBy !== caller) return { hold, refused: refusal(403, 'forbidden') };
  return { hold, refused: hold.status === 'open' ? undefined : refusal(409, 'hold_closed') };
}

export function capture(account: Account, sent: Sent, holdId?: string): Answer {
  const { body } = sent;
  if (isTooFarAhead(account, sent)) return invalid();
  const { refused: unpriced, cost, fields } = costOf(account, body);
  if (unpriced) return unpriced;
  const { hold, refused: closed } = findOpen(account, sent, holdId);
  if (closed) return closed;
  const amount = cost === undefined ? BigInt(body.amount ?? hold.amount) : wholeCredits(account, cost);
  const extra = amount - hold.amount;
  const credits = amount > 0n ? replenishment(account, extra, 'spending') : 0n;
  const refused = extra > 0n && checkSpending(account, extra, hold.memberId, credits);
  if (refused && !body.overdraw) return refused;
  const tooDeep = checkFloor(account, extra - credits);
  if (tooDeep) return tooDeep;

  reach(account, extra > 0n ? 'capture of more' : extra < 0n ? 'capture of less' : 'capture of the same');
  if (refused) reach(account, 'capture that overdraws');
  if (credits > 0n) reach(account, 'capture that replenishes');
  if (body.price) reach(account, 'priced capture');
  if (account.terms.status === 'frozen') reach(account, 'capture on a frozen account');
  replenish(account, credits);
  carryFraction(account, cost);
  const kept = { hold_id: hold.id, member_id: hold.memberId, ...usageOf(body), ...fields };
  const entry = append(account, 'consume', -amount, kept, sent);
  drawAfresh(account, entry, hold);
  settle(account);
  return created(account, entry);
}

/** The pins on ended grants pay first. The others are freed, and the rest is drawn in burn order. */
function drawAfresh(account: Account, entry: Entry, hold: Hold): void {
  hold.status = 'captured';
  const onEnded = hold.pins.filter(({ grant }) => grant.ended);
  draw(account, entry, [...onEnded, ...freeParts(account, (grant) => !grant.ended)], -entry.delta);

  if (entry.draws.some(({ grant }) => grant.ended)) reach(account, 'capture from an ended grant');
  const wasPinned = entry.draws.every(({ grant }) => hold.pins.some((pin) => pin.grant === grant));
  if (!wasPinned && -entry.delta <= total(hold.pins)) reach(account, 'capture from a grant that it had not pinned');
}

export function release(account: Account, sent: Sent, holdId?: string): Answer {
  const { hold, refused } = findOpen(account, sent, holdId);
  if (refused) return refused;
  close(account, hold, 'released');
  return { status: 200, body: showHold(account, hold) };
}

export function close(account: Account, hold: Hold, status: Hold['status']): void {
  hold.status = status;
  if (hold.pins.some(({ grant }) => grant.ended)) reach(account, 'freed after its grant ended');
  settle(account);
}
