// Values that crowd around the edges of the rules, given the state that an account is in.
import { DAY, HOUR, iso, midnightBefore, MINUTE } from '../naive/calendar';
import { activeMembers, max, min } from '../naive/figures';
import type { Account, Id, Key, Paid } from '../naive/state';
import { dueTimes } from '../naive/time';
import type { Run } from '../run';

export const LARGEST_AMOUNT = 10 ** 15;
export const NOBODY = '00000000-0000-4000-8000-000000000000';
export const PLANS = ['free', 'pro', 'team'];
export const PRICES = ['chat', 'render'];
export const MODELS = ['Fast', 'Smart', 'unknown'];
export const PAYMENTS = ['pi_1', 'pi_2'];
export const CONVERSATIONS = ['talk-1', 'talk-2'];
export const LABELS: Record<string, string[]> = { feature: ['chat', 'search', 'a:b'], team: ['red', 'null'] };

/** Mostly one of the newest, so that older accounts are left alone for months or years. */
export function anAccount({ world, dice }: Run, kind?: Account['kind']): Account {
  const accounts = world.accounts.filter((account) => !kind || account.kind === kind);
  return dice.pick(dice.chance(94) ? accounts.slice(kind === 'organization' ? -1 : -3) : accounts);
}

export const aName = ({ dice }: Run, account: Account) => (dice.chance(85) ? account.externalId : account.id);

export const nudge = ({ dice }: Run) => dice.pick([-1, 0, 0, 1]);

/** A small amount, or one at or next to an edge. */
export function anAmount(run: Run, edges: (bigint | null)[] = [], least = 1n): number {
  const { dice } = run;
  const edge = dice.chance(35) ? dice.pick(edges.filter((edge) => edge !== null)) : undefined;
  const amount = edge === undefined ? BigInt(dice.int(0, dice.pick([5, 40, 40, 120]))) : edge + BigInt(nudge(run));
  return Number(min(max(amount, least), BigInt(LARGEST_AMOUNT)));
}

/** An instant around now or later: often one at which something else is already due. */
export function anEnd(run: Run, account: Account): string {
  const { dice, world } = run;
  const edge = dice.weighted(
    [6, dice.pick(dueTimes(account))],
    [2, account.period.end],
    [2, midnightBefore(world.now) + dice.int(1, 3) * DAY],
    [2, world.now + 30 * DAY],
    [1, world.now],
  );
  const later = world.now + dice.int(1, 28) * dice.pick([HOUR, DAY]);
  return iso(dice.chance(65) ? edge + (dice.chance(40) ? nudge(run) : 0) : later);
}

/** An instant that has passed: often one at which the account changed. */
export function aPastInstant(run: Run, account: Account): number {
  const { dice, world } = run;
  const edge = dice.pick([
    dice.pick(account.entries)?.effectiveAt ?? world.now,
    dice.pick(account.entries.slice(-10))?.occurredAt ?? world.now,
    account.period.start,
    midnightBefore(world.now) - dice.pick([0, 1, 6, 7, 29, 30, 31]) * DAY,
    world.now - dice.int(0, 1500) * HOUR,
  ]);
  return Math.min(world.now, edge + nudge(run));
}

export function anOccurrence(run: Run, account: Account): string {
  return iso(run.dice.chance(80) ? aPastInstant(run, account) : run.world.now + 5 * MINUTE + nudge(run));
}

/** Who spends from a pool: mostly a member, now and then someone who has left or never joined. */
export function aSpender(run: Run, account: Account): string | undefined {
  const { dice } = run;
  if (dice.chance(account.kind === 'user' ? 99 : 20)) return undefined;
  if (dice.chance(90)) return dice.pick(activeMembers(account))?.id;
  return dice.pick([...account.members, anAccount(run, 'user'), { id: NOBODY }]).id;
}

/** One of the things whose id the service has shown, mostly a recent one. */
export function aKnown<T extends { id: Id }>({ dice }: Run, things: T[]): T | undefined {
  const known = things.filter((thing) => thing.id.value);
  return dice.pick(dice.chance(60) ? known.slice(-4) : known);
}

/** Prices that seldom divide by the credits bought, so that every rounding shows. */
export function aPayment({ dice }: Run): Paid {
  const amount = dice.weighted([8, dice.int(1, 9999)], [3, dice.int(0, 9)], [1, LARGEST_AMOUNT - 1]);
  return { amount, currency: dice.pick(['USD', 'USD', 'usd', 'JPY', 'KWD']) };
}

/** Names of prices and of models, with near misses. */
export const aRestriction = ({ dice }: Run) =>
  dice.pick([['chat'], ['Fast'], ['ren*', 'Smart'], ['Fa*', 'chat*'], ['fast', 'Smar', 'render'], ['*']]);

export const aPercent = ({ dice }: Run, most: number) => dice.pick([0, 20, '12.50', '33.3333', '0.0001', most]);

/** A key that is bound to the account, if it has one, and very seldom to another. */
export function aBoundKey({ dice, world }: Run, account: Account): Key | undefined {
  return dice.pick(dice.chance(3) ? world.boundKeys : world.boundKeys.filter((key) => key.account === account));
}
