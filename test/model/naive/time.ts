import { warningTime, warnOfEnds } from './alerts';
import { lapse } from './captures';
import { cyclesEnding, endCycle, endOf, isIdle, raiseSizes } from './cycles';
import { debt, openHolds } from './figures';
import { freeParts } from './grants';
import { reach } from './outcomes';
import { endPeriod } from './periods';
import { settle } from './settle';
import { type Account, CYCLES, type World } from './state';

/** Every instant at which something is still to happen to the account, once for each thing. */
export function dueTimes(account: Account): number[] {
  const { now } = account.world;
  const grants = account.grants.filter((grant) => !grant.ended && grant.category !== 'plan');
  const cycles = CYCLES.filter((cycle) => !isIdle(account, cycle));
  const times = [
    ...openHolds(account).map((hold) => hold.expiresAt),
    ...grants.flatMap((grant) => [grant.startsAt ?? 0, grant.expiresAt, warningTime(account, grant)]),
    ...cycles.map((cycle) => endOf(cycle, now)),
    account.period.end,
  ];
  return times.filter((time) => time > now && time < Infinity).sort((a, b) => a - b);
}

/** Time is eager here: the clock stops at every due instant on its way, and every midnight, for every account. */
export function moveClock(world: World, to: number): void {
  const from = world.now;
  for (const account of world.accounts) {
    for (world.now = from; world.now < to;) {
      const [due, next] = dueTimes(account);
      world.now = Math.min(due!, endOf('daily', world.now), to);
      if (world.now === next) reach(account, 'several things due at one instant');
      if (world.now === due && due === to) reach(account, 'clock stopped exactly when something is due');
      doWhatIsDue(account);
    }
  }
  world.now = to;
}

function doWhatIsDue(account: Account): void {
  const { now } = account.world;
  startGrants(account);
  endHolds(account);
  endGrants(account);
  if (account.period.end === now) {
    endPeriod(account);
    raiseSizes(account, cyclesEnding(now));
    const isEarly = new Date(now).getUTCDate() < new Date(account.anchor).getUTCDate();
    if (isEarly) reach(account, 'period ending in a short month');
  }
  for (const cycle of cyclesEnding(now)) endCycle(account, cycle);
  warnOfEnds(account);
}

function startGrants(account: Account): void {
  const starting = account.grants.filter((grant) => grant.startsAt === account.world.now);
  if (starting.length === 0) return;
  const owed = debt(account);
  for (const grant of starting) grant.scheduled = false;
  settle(account);
  reach(account, debt(account) < owed ? 'debt repaid as a grant started' : 'grant started');
}

function endHolds(account: Account): void {
  for (const hold of openHolds(account)) {
    if (hold.expiresAt > account.world.now) continue;
    reach(account, hold.soFar ? 'hold billed as it lapsed' : 'hold expired');
    lapse(account, hold);
  }
}

function endGrants(account: Account): void {
  const ending = account.grants.filter((grant) => grant.category !== 'plan' && grant.expiresAt === account.world.now);
  if (ending.length === 0) return;
  for (const grant of ending) grant.ended = true;
  if (freeParts(account, (grant) => grant.ended).length > 0) reach(account, 'grant expired');
  settle(account);
}
