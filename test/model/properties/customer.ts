// Random commands that know only what the service has answered. Nothing here says what an answer should be.
import type { Ledger } from '../../support';
import type { Dice } from '../../support/dice';
import { send } from '../service';

export const DAY = 86_400_000;
export const PLANS = {
  flat: { monthly_credits: 100, rollover_limit: 0 },
  some: { monthly_credits: 100, rollover_limit: 40 },
  all: { monthly_credits: 60, rollover_limit: 1000 },
};

export const LARGEST_SIZE = 50;
export const CYCLE_PLANS = {
  daily: { 'small-day': { daily_credits: 20 }, 'large-day': { daily_credits: LARGEST_SIZE } },
  weekly: { 'small-week': { weekly_credits: 20 }, 'large-week': { weekly_credits: LARGEST_SIZE } },
};
export const FREE_TIER = {
  free: { monthly_credits: 30, daily_credits: 9, weekly_credits: 20, rollover_limit: 40, only_for: ['mini'] },
};

export type Customer = Awaited<ReturnType<typeof openCustomer>>;

/** An account, with the ids that it has been given and the story of what it has sent. */
export async function openCustomer(ledger: Ledger, terms: object) {
  const { body } = await send(ledger, { method: 'POST', path: '/v1/accounts', body: terms });
  const path = `/v1/accounts/${body!.id}`;
  const made: Record<string, string[]> = { topups: [], consumptions: [], holds: [] };
  const story = [`opened with ${JSON.stringify(terms)}`];

  async function call(method: string, route: string, body?: object) {
    const headers = { 'idempotency-key': `key-${story.length}` };
    const answer = await send(ledger, { method, path: path + route, body, headers });
    story.push(`${method} ${route} ${JSON.stringify(body)} -> ${answer.status} ${answer.body?.id ?? ''}`);
    if (answer.status === 400 || answer.status >= 500) throw new Error(`${story.join('\n')}\n${answer.body!.detail}`);
    return answer;
  }

  return {
    made,
    story,
    call,
    async book(route: string, body: object) {
      const answer = await call('POST', route, body);
      if (answer.status === 201)
        made[route.endsWith('/capture') ? 'consumptions' : route.slice(1)]?.push(answer.body!.id);
    },
    read: async (route: string) => (await send(ledger, { method: 'GET', path: `${path}/${route}` })).body!,
  };
}

/** A command whose dice are already cast, so that two accounts with the same past can both be sent it. */
export type Command = (customer: Customer) => Promise<unknown>;
export type Maker = (dice: Dice, now: number) => Command;

export const anAmount = (dice: Dice) => dice.int(1, dice.pick([20, 100, 200]));
export const someTerms = (dice: Dice) => ({ plan: aPlan(dice), overdraft_limit: dice.pick([0, 100, 500]) });

const aPlan = (dice: Dice) => dice.pick([...Object.keys(PLANS), ...Object.keys(PLANS), null]);
const soon = (dice: Dice, now: number) => new Date(now + dice.int(1, 30) * DAY).toISOString();

const booking =
  (route: string, body: object): Command =>
  (customer) =>
    customer.book(route, body);
const patching =
  (body: object): Command =>
  (customer) =>
    customer.call('PATCH', '', body);

/** A command about one of the latest things of a kind, or nothing if there is none. */
function about(dice: Dice, kind: string, command: (id: string) => Command): Command {
  const back = dice.int(0, 3);
  return async (customer) => {
    const ids = customer.made[kind]!;
    if (ids.length > 0) await command(ids.at(-1 - (back % ids.length))!)(customer);
  };
}

export const expiringTopup: Maker = (dice, now) =>
  booking('/topups', { amount: anAmount(dice), expires_at: soon(dice, now), priority: dice.pick([10, 50, 50, 90]) });

export const lastingTopup: Maker = (dice) => booking('/topups', { amount: anAmount(dice) });

export const consumption: Maker = (dice) =>
  booking('/consumptions', { amount: anAmount(dice), ...dice.sometimes(30, { overdraw: true }) });

export const hold: Maker = (dice, now) => booking('/holds', { amount: anAmount(dice), expires_at: soon(dice, now) });

export const capture: Maker = (dice) => {
  const body = { amount: anAmount(dice), ...dice.sometimes(30, { overdraw: true }) };
  return about(dice, 'holds', (id) => booking(`/holds/${id}/capture`, body));
};

export const release: Maker = (dice) => about(dice, 'holds', (id) => booking(`/holds/${id}/release`, {}));

export const refund: Maker = (dice) => {
  const part = dice.sometimes(40, { amount: dice.int(1, 30) });
  return about(dice, 'consumptions', (entry_id) => booking('/refunds', { entry_id, ...part }));
};

export const deduction: Maker = (dice) => booking('/adjustments', { delta: -anAmount(dice), reason: 'correction' });

export const reversal: Maker = (dice) => {
  const part = dice.sometimes(40, { delta: -dice.int(1, 30) });
  return about(dice, 'topups', (entry_id) => booking('/adjustments', { entry_id, reason: 'chargeback', ...part }));
};

export const expiry: Maker = (dice) => booking('/expiries', { amount: dice.int(1, 30) });

export const changeOfPlan: Maker = (dice) =>
  patching({ plan: aPlan(dice), ...dice.sometimes(40, { effective: 'next_period' }) });

export const newPeriod: Maker = (dice) => booking('/periods', dice.sometimes(40, { plan: aPlan(dice) }));

/** Frozen or closed for one command, so that the account goes on to do more. */
export const interruption: Maker = (dice, now) => {
  const commands = [
    patching({ status: dice.pick(['frozen', 'closed']) }),
    dice.pick([refund, release, reversal, consumption])(dice, now),
    patching({ status: 'active', plan: aPlan(dice) }),
  ];
  return async (customer) => {
    for (const command of commands) await command(customer);
  };
};

/** Every kind of command but those that may bring a credit with no end. */
export const anyButLasting: Maker = (dice, now) =>
  dice.weighted(
    [5, expiringTopup],
    [7, consumption],
    [4, hold],
    [3, capture],
    [2, release],
    [6, refund],
    [1, deduction],
    [2, reversal],
    [1, expiry],
    [1, changeOfPlan],
    [1, newPeriod],
    [1, interruption],
  )(dice, now);

const subscription: Maker = (dice, now) => {
  const start = now + dice.int(0, 15) * DAY;
  const dates = { starts_at: new Date(start).toISOString(), expires_at: soon(dice, start) };
  const restriction = dice.sometimes(50, { only_for: ['mini'] });
  return booking('/topups', { amount: anAmount(dice), category: 'subscription', ...dates, ...restriction });
};

const miniCall: Maker = (dice) => booking('/consumptions', { amount: dice.int(1, 40), model: 'mini' });

const billingHold: Maker = (dice, now) => {
  const work = { so_far: { amount: dice.int(0, 20) }, ...dice.sometimes(50, { model: 'mini' }) };
  return booking('/holds', { amount: dice.int(1, 30), expires_at: soon(dice, now), ...work });
};

const toFreeTier: Maker = () => patching({ plan: 'free' });

/** As `anyButLasting`, with scheduled, restricted, daily and weekly credits, and holds that bill. */
export const anySold: Maker = (dice, now) =>
  dice.weighted([16, anyButLasting], [2, subscription], [2, miniCall], [2, billingHold], [1, toFreeTier])(dice, now);

export const spendAll: Command = async (customer) =>
  customer.book('/consumptions', { amount: Math.max(0, (await customer.read('balance')).available) });

/** What someone might try, with no overdraft and only these plans, to get more than they give. */
export function greed(plans: string[]): Maker {
  return (dice, now) => {
    const plan = dice.pick([...plans, ...plans, null]);
    const reopening: Command = async (customer) => {
      await customer.call('PATCH', '', { status: 'closed' });
      await customer.call('PATCH', '', { status: 'active', plan });
    };
    return dice.weighted(
      [3, spendAll],
      [2, booking('/consumptions', { amount: dice.int(1, 30) })],
      [3, billingHold(dice, now)],
      [1, about(dice, 'holds', (id) => booking(`/holds/${id}/capture`, {}))],
      [2, release(dice, now)],
      [3, refund(dice, now)],
      [4, patching({ plan, ...dice.sometimes(25, { effective: 'next_period' }) })],
      [2, booking('/periods', { plan })],
      [1, reopening],
    );
  };
}
