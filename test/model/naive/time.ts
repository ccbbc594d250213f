import { openHolds } from './figures';
import { freeParts } from './grants';
import { close } from './holds';
import { reach } from './outcomes';
import { endPeriod } from './periods';
import { settle } from './settle';
import type { Account, World } from './state';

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
      if (account.period.end > world.now) continue;
      endPeriod(account);
      const isEarly = new Date(world.now).getUTCDate() < new Date(account.anchor).getUTCDate();
      if (isEarly) reach(account, 'period ending in a short month');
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
  if (freeParts(account, (grant) => grant.ended).length > 0) reach(account, 'grant expired');
  settle(account);
}
