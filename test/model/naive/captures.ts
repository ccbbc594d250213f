import { alertOfUse } from './alerts';
import { append, created, isTooFarAhead, type Sent } from './book';
import { usageOf, WORK_FIELDS } from './consumptions';
import { draw } from './debts';
import { allows, total } from './figures';
import { freeParts, inBurnOrder } from './grants';
import { checkSpending, close, findOpen } from './holds';
import { checkFloor } from './limits';
import { reach } from './outcomes';
import { carryFraction, costOf, wholeCredits } from './prices';
import { replenish, replenishment } from './replenish';
import { settle } from './settle';
import {
  type Account,
  type Answer,
  type Body,
  type Entry,
  type Grant,
  type Hold,
  invalid,
  type Purpose,
} from './state';

const purposeOf = (hold: Hold, body: Body): Purpose => (body.price || body.model ? body : hold.body);

export function capture(account: Account, sent: Sent, holdId?: string): Answer {
  const { body } = sent;
  if (isTooFarAhead(account, sent)) return invalid();
  const { hold, refused: closed } = findOpen(account, sent, holdId);
  if (closed) return closed;
  const { refused: unpriced, cost, fields } = costOf(account, body);
  if (unpriced) return unpriced;
  const purpose = purposeOf(hold, body);
  const amount = cost === undefined ? BigInt(body.amount ?? hold.amount) : wholeCredits(account, cost);
  const extra = amount - hold.amount;
  const credits = amount > 0n ? replenishment(account, extra, purpose, 'spending') : 0n;
  const refused = extra > 0n && checkSpending(account, hold, extra, purpose, credits);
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
  return created(account, book(account, hold, amount, { ...body, ...fields }, sent));
}

/** Ends a hold whose caller has not come back. */
export function lapse(account: Account, hold: Hold): void {
  if (!hold.soFar) return close(account, hold, 'expired');
  const { cost, fields, amount = wholeCredits(account, cost!) } = hold.soFar;
  if (fields.price_version < (account.world.prices[fields.price]?.length ?? 0))
    reach(account, 'billed at an old price');
  if (account.period.end === account.world.now) reach(account, "hold billed at its period's end");
  carryFraction(account, cost);
  book(account, hold, amount, { ...fields, estimated: true });
}

function book(account: Account, hold: Hold, amount: bigint, given: Body, sent?: Sent): Entry {
  const inherited = WORK_FIELDS.map((field) => [field, given[field] ?? hold.body[field] ?? null]);
  const { cost, base_cost, price, price_version, quantities, metadata = hold.body.metadata ?? {} } = given;
  const pricing = { cost, base_cost, price, price_version, quantities };
  const kept = { ...usageOf(given), ...Object.fromEntries(inherited), ...pricing, metadata };
  if (hold.body.labels) reach(account, given.labels ? 'labels of a hold replaced' : 'labels of a hold inherited');

  const entry = append(account, 'consume', -amount, { hold_id: hold.id, member_id: hold.memberId, ...kept }, sent);
  hold.status = 'captured';
  hold.entryId = entry.id;
  drawAfresh(account, entry, hold, purposeOf(hold, given));
  alertOfUse(account, entry);
  settle(account);
  return entry;
}

/**
 * The pins on ended grants pay first. The others are freed, and the rest is drawn in burn order. A grant that does not
 * allow the capture gives no more than was pinned of it.
 */
function drawAfresh(account: Account, entry: Entry, hold: Hold, purpose: Purpose): void {
  const pinsOf = (grant: Grant) => ({ grant, amount: total(hold.pins.filter((pin) => pin.grant === grant)) });
  const onEnded = inBurnOrder(account)
    .filter((grant) => grant.ended)
    .map(pinsOf);
  const others = freeParts(account, (grant) => !grant.ended).map((part) =>
    allows(part.grant, purpose) ? part : pinsOf(part.grant),
  );
  draw(account, entry, [...onEnded, ...others], -entry.delta);

  if (entry.draws.some(({ grant }) => grant.ended)) reach(account, 'capture from an ended grant');
  if (entry.draws.some(({ grant }) => !allows(grant, purpose))) reach(account, 'capture of pins that do not allow it');
  const wasPinned = entry.draws.every(({ grant }) => hold.pins.some((pin) => pin.grant === grant));
  if (!wasPinned && -entry.delta <= total(hold.pins)) reach(account, 'capture from a grant that it had not pinned');
}
