import { DAY, HOUR, iso, midnightBefore } from '../naive/calendar';
import { dueTimes, moveClock } from '../naive/time';
import { readClosedMonths } from '../reads/revenue';
import { type Run, write } from '../run';
import { anAccount, nudge } from './choices';
import { putPlan } from './terms';

export async function setClock(run: Run, to: number): Promise<void> {
  moveClock(run.world, to);
  const body = { now: iso(to) };
  await write(run, [], { method: 'PUT', path: '/v1/sandbox/clock', body }, { status: 200, body });
}

export async function advanceClock(run: Run): Promise<void> {
  const { dice, world } = run;
  const account = anAccount(run);
  const to = dice.weighted(
    [24, dueTimes(account)[0]! + nudge(run)],
    [6, account.period.end + nudge(run)],
    [8, midnightBefore(world.now) + DAY + nudge(run)],
    [8, world.now + 1],
    [8, world.now + dice.int(1, 3 * HOUR)],
    [6, world.now + dice.int(1, 9 * DAY)],
    [2, world.now + dice.int(28, 95) * DAY],
    [1, world.now + dice.int(366, 430) * DAY],
  );
  await setClock(run, Math.max(to, world.now + 1));
  if (dice.chance(12)) await readClosedMonths(run);
  // Sometimes the first to see what fell due is a read, and otherwise a command or the sweeper.
  run.focus = dice.chance(50) ? [account] : [];
}

/** Changes a plan when a refill is due but, unless the sweeper was quicker, not yet written. */
export async function changePlanBehindRefill(run: Run): Promise<void> {
  const account = anAccount(run);
  if (account.terms.plan === null) return advanceClock(run);
  await setClock(run, account.period.end + nudge(run));
  await putPlan(run, account.terms.plan);
  run.focus = [account];
}
