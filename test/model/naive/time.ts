import { fillToPlan, planOf } from './accounts';
import { periodAround } from './calendar';
import { free, openHolds } from './figures';
import { expire, first, freeParts, inBurnOrder, openGrant, remove, settle, total } from './grants';
import { close } from './holds';
import { endMembersPeriod } from './members';
import { reach } from './outcomes';
import { type Account, Id, type World } from './state';

/** Every instant at which something is still to happen to the account, once for each thing. */
export function dueTimes(account: Account): number[] {
  const grants = account.grants.filter((grant) => !grant.ended && grant.category !== 'plan');
  const ends = [...openHolds(account), ...grants].map((thing) => thing.expiresAt);
  return [...ends, account.period.end].filter(Number.isFinite).sort((a, b) => a - b);
}

/** Time is eager here: the clock stops at every due instant on its way, for every account. */
export function moveClock(world: World, to: number): void {
  for (const account of world.accounts) {
    for (let due = dueTimes(account); due[0]! <= to; due = dueTimes(account)) {
      world.now = due[0]!;
      if (due[0] === due[1]) reach(account, 'several things due at one instant');
      if (due[0] === to) reach(account, 'clock stopped exactly when something is due');
      endHolds(account);
      endGrants(account);
      if (account.period.end === world.now) endPeriod(account);
    }
  }
  world.now = to;
}

function endHolds(account: Account): void {
  for (const hold of openHolds(account)) {
    if (hold.expiresAt > account.world.now) continue;
    close(account, hold, 'expired');
    reach(account, 'hold expired');
  }
}

function endGrants(account: Account): void {
  for (const grant of account.grants) {
    if (grant.category !== 'plan' && grant.expiresAt === account.world.now) grant.ended = true;
  }
  if (inBurnOrder(account).some((grant) => grant.ended && free(account, grant) > 0n)) reach(account, 'grant expired');
  settle(account);
}

function endPeriod(account: Account): void {
  const unused = () => freeParts(account).filter((part) => part.grant.category === 'plan');
  const carried = first(unused(), BigInt(planOf(account)?.rollover_limit ?? 0));
  remove(carried);
  if (total(carried) > 0n) reach(account, total(unused()) > 0n ? 'rollover beyond the limit' : 'rollover');
  expire(account, unused());
  for (const grant of account.grants) if (grant.category === 'plan') grant.ended = true;
  endMembersPeriod(account);

  account.period = periodAround(account.anchor, account.world.now);
  if (total(carried) > 0n) {
    openGrant(account, new Id(), total(carried), { category: 'plan', expiresAt: account.period.end });
  }
  fillToPlan(account);
  if (planOf(account)?.monthly_credits) reach(account, 'refill');
  if (new Date(account.world.now).getUTCDate() < new Date(account.anchor).getUTCDate()) {
    reach(account, 'period ending in a short month');
  }
}
