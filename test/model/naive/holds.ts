import type { Sent } from './book';
import { DAY, HOUR, iso } from './calendar';
import { divideUp, max, spendable, total } from './figures';
import { first, partsFor } from './grants';
import { checkLimits, insufficient } from './limits';
import { reach } from './outcomes';
import { costOf, ONE_CREDIT, showCost, UNPRICED } from './prices';
import { replenish, replenishment } from './replenish';
import { settle } from './settle';
import { type Account, type Answer, type Body, type Charge, type Hold, Id, type Purpose } from './state';
import { invalid, notFound, refusal } from './state';

export function showHold(account: Account, { soFar, ...hold }: Hold) {
  return {
    id: hold.id,
    account_id: account.id,
    member_id: hold.memberId,
    amount: hold.amount,
    status: hold.status,
    so_far: soFar && { amount: soFar.amount ?? null, cost: soFar.cost === undefined ? null : showCost(soFar.cost) },
    entry_id: hold.entryId,
    expires_at: iso(hold.expiresAt),
    created_at: iso(hold.createdAt),
  };
}

/** Whether a hold, or a capture beyond its hold, can have that many more credits. */
export function checkSpending(account: Account, hold: Hold, required: bigint, purpose: Purpose, replenished: bigint) {
  const short = required > spendable(account, purpose, replenished);
  return (
    checkLimits(account, required, hold.memberId) ?? (short ? insufficient(account, required, purpose) : undefined)
  );
}

/** Prices a `so_far`, and cuts it to the amount that is held. */
function priceSoFar(account: Account, hold: Hold, given: Body, held: bigint): { refused?: Answer; soFar?: Charge } {
  const isCounted = given.amount === undefined && given.cost === undefined;
  if (isCounted && !hold.body.price) return { refused: invalid() };
  const { refused, cost, fields } = costOf(account, isCounted ? { ...given, price: hold.body.price } : given);
  if (refused) return { refused };
  if ((cost ?? BigInt(given.amount) * ONE_CREDIT) > held * ONE_CREDIT) {
    reach(account, 'so_far cut to its hold');
    return { soFar: { amount: held, fields: { ...given, ...UNPRICED } } };
  }
  return {
    soFar:
      cost === undefined
        ? { amount: BigInt(given.amount), fields: UNPRICED }
        : { cost, fields: { ...given, ...fields } },
  };
}

/** Takes a hold to that amount and to what the body says, or else changes nothing. A new one grows from 0. */
function grow(account: Account, hold: Hold, amount: bigint, body: Body): Answer | undefined {
  const { refused: unpriced, soFar = null } = body.so_far ? priceSoFar(account, hold, body.so_far, amount) : {};
  if (unpriced) return unpriced;
  const rise = amount - hold.amount;
  const credits = rise > 0n ? replenishment(account, rise, hold.body, 'holding') : 0n;
  const refused = rise > 0n && checkSpending(account, hold, rise, hold.body, credits);
  if (refused) return refused;

  replenish(account, credits);
  const pins = first(partsFor(account, hold.body), rise);
  if (total(pins) < rise) reach(account, 'hold into the overdraft');
  if (rise > 0n && hold.amount > 0n) reach(account, 'hold raised');
  hold.pins.push(...pins);
  hold.amount = amount;
  if ('so_far' in body) hold.soFar = soFar;
  return undefined;
}

const isLawfulEnd = (end: number, now: number, createdAt = now) => end > now && end <= createdAt + 30 * DAY;

export function hold(account: Account, { body, caller }: Sent): Answer {
  const { now } = account.world;
  const expiresAt = body.expires_at ? Date.parse(body.expires_at) : now + HOUR;
  if (!isLawfulEnd(expiresAt, now)) return invalid();
  const { refused: unpriced, cost } = costOf(account, body);
  if (unpriced) return unpriced;
  const amount = cost === undefined ? BigInt(body.amount) : max(1n, divideUp(cost, ONE_CREDIT));
  const origin = { id: new Id(), memberId: body.member ?? null, body, createdAt: now, openedBy: caller };
  const placed: Hold = { ...origin, amount: 0n, status: 'open', expiresAt, pins: [], soFar: null, entryId: null };
  const refused = grow(account, placed, amount, body);
  if (refused) return refused;

  if (body.price) reach(account, 'priced hold');
  account.holds.push(placed);
  return { status: 201, body: showHold(account, placed) };
}

export function findOpen(account: Account, { caller }: Sent, holdId?: string): { hold: Hold; refused?: Answer } {
  const hold = account.holds.find(({ id }) => id.value === holdId)!;
  if (!hold) return { hold, refused: notFound() };
  if (caller.account && hold.openedBy !== caller) return { hold, refused: refusal(403, 'forbidden') };
  return { hold, refused: hold.status === 'open' ? undefined : refusal(409, 'hold_closed') };
}

export function changeHold(account: Account, sent: Sent, holdId?: string): Answer {
  const { body } = sent;
  const { hold, refused: closed } = findOpen(account, sent, holdId);
  if (closed) return closed;
  const amount = BigInt(body.amount ?? hold.amount);
  const expiresAt = body.expires_at ? Date.parse(body.expires_at) : hold.expiresAt;
  if (amount < hold.amount || !isLawfulEnd(expiresAt, account.world.now, hold.createdAt)) return invalid();
  const refused = grow(account, hold, amount, body);
  if (refused) reach(account, 'change of a hold refused');
  if (refused) return refused;

  if (expiresAt !== hold.expiresAt) reach(account, 'new end for a hold');
  hold.expiresAt = expiresAt;
  return { status: 200, body: showHold(account, hold) };
}

export function release(account: Account, sent: Sent, holdId?: string): Answer {
  const { hold, refused } = findOpen(account, sent, holdId);
  if (refused) return refused;
  if (hold.soFar) reach(account, 'hold that bills released');
  close(account, hold, 'released');
  return { status: 200, body: showHold(account, hold) };
}

export function close(account: Account, hold: Hold, status: Hold['status']): void {
  hold.status = status;
  if (hold.pins.some(({ grant }) => grant.ended)) reach(account, 'freed after its grant ended');
  settle(account);
}
