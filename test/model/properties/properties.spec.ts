// What must hold whatever the naive model says, in case it and the service misread the rules alike.
// Many accounts play at once on one clock. MODEL_SEED picks other sequences, and MODEL_RUNS plays more of them.
import { type Ledger, setting, startLedger } from '../../support';
import { createDice, type Dice } from '../../support/dice';
import * as commands from './customer';
import {
  type Customer,
  CYCLE_PLANS,
  DAY,
  FREE_TIER,
  LARGEST_SIZE,
  type Maker,
  openCustomer,
  PLANS,
  someTerms,
} from './customer';

const firstSeed = setting('MODEL_SEED', 1);
const seeds = Array.from({ length: setting('MODEL_RUNS', 1) }, (_, i) => firstSeed + i);

interface Player {
  dice: Dice;
  /** They are all sent the same commands. */
  customers: Customer[];
}

let ledger: Ledger;
let now = Date.UTC(2027, 0, 1);

beforeAll(async () => {
  ledger = await startLedger({ sandbox: true });
  await ledger.setClock(new Date(now));
  const plans = { ...PLANS, ...FREE_TIER, ...CYCLE_PLANS.daily, ...CYCLE_PLANS.weekly };
  for (const [code, plan] of Object.entries(plans)) await ledger.api.put(`/v1/plans/${code}`).send(plan).expect(200);
});
afterAll(() => ledger.stop());

const each = <T, R>(items: T[], act: (item: T) => Promise<R>) => Promise.all(items.map(act));

function openPlayers(seed: number, count: number, accountsEach: number, more = {}): Promise<Player[]> {
  const allDice = Array.from({ length: count }, (_, i) => createDice(seed * 1000 + i));
  return each(allDice, async (dice) => {
    const terms = { ...someTerms(dice), period_anchor: new Date(now - dice.int(0, 27) * DAY).toISOString(), ...more };
    return { dice, customers: await each(Array(accountsEach).fill(terms), (same) => openCustomer(ledger, same)) };
  });
}

async function wait(players: Player[], days: number): Promise<void> {
  now += days * DAY;
  await ledger.setClock(new Date(now));
  for (const { story } of players.flatMap(({ customers }) => customers)) story.push(`${days} days pass`);
}

async function playRound(players: Player[], length: number, maker: Maker): Promise<void> {
  await each(players, async ({ dice, customers }) => {
    for (let left = length; left > 0; left--) await each(customers, maker(dice, now));
  });
}

/** Fails with the account's story. */
function check({ story }: Customer, actual: unknown, expected: unknown): void {
  try {
    expect(actual).toEqual(expected);
  } catch (error) {
    throw new Error(`${story.join('\n')}\n\n${(error as Error).message}`, { cause: error });
  }
}

it.each(seeds)('no commands make a lasting credit out of top-ups that all expire (seed %i)', async (seed) => {
  const players = await openPlayers(seed, 20, 1);
  const customers = players.flatMap((player) => player.customers);

  for (let round = 0; round < 7; round++) {
    await playRound(players, 6, commands.anySold);
    await each(customers, async (customer) => {
      const { data } = await customer.read('grants?limit=1000');
      // Daily and weekly credits have no date. That they end too shows once the plan is dropped.
      const lasting = data.filter((grant: any) => grant.expires_at === null && !(grant.category in CYCLE_PLANS));
      check(customer, lasting, []);
    });
    await wait(players, 11);
  }

  await each(customers, (customer) => customer.call('PATCH', '', { plan: null }));
  await wait(players, 62);
  await each(customers, async (customer) => {
    const { balance } = await customer.read('balance');
    const { data } = await customer.read('grants');
    check(customer, { credit: Math.max(0, balance), grants: data }, { credit: 0, grants: [] });
  });

  const refunds = customers.flatMap(({ story }) => story.filter((line) => /^POST \/refunds .* 201/.test(line)));
  expect(refunds.length).toBeGreaterThan(2 * customers.length);
});

/** What was spent in each day or week. A capture counts where its hold was placed, and so does a refund made in time. */
async function spentBy(customer: Customer, cycleOf: (time: string) => number): Promise<number[]> {
  const entries: any[] = (await customer.read('entries?limit=1000')).data;
  const holds: any[] = (await customer.read('holds?limit=1000')).data;
  const spent = new Map<number, number>();
  for (const { id, delta, hold_id, occurred_at } of entries.filter(({ type }) => type === 'consume')) {
    const cycle = cycleOf(holds.find((hold) => hold.id === hold_id)?.created_at ?? occurred_at);
    const refunds = entries.filter((entry) => entry.entry_id === id && cycleOf(entry.occurred_at) === cycle);
    spent.set(
      cycle,
      refunds.reduce((net, refund) => net - refund.delta, (spent.get(cycle) ?? 0) - delta),
    );
  }
  return [...spent.values()];
}

const A_MONDAY = Date.UTC(2024, 0, 1);

describe.each([
  ['daily', 1, [1, 0.5, 0.5, 2, 1]],
  ['weekly', 7, [7, 3, 4, 9, 5]],
] as const)('%s credits', (cycle, days, waits) => {
  it.each(seeds)('come to no more than the largest size, whatever the commands (seed %i)', async (seed) => {
    const plans = Object.keys(CYCLE_PLANS[cycle]);
    const players = await openPlayers(seed, 5, 1, { plan: plans[0], overdraft_limit: 0 });
    const customers = players.flatMap((player) => player.customers);
    for (const pause of waits) {
      await playRound(players, 7, commands.greed(plans));
      await each(customers, commands.spendAll);
      await wait(players, pause);
    }

    const cycleOf = (time: string) => Math.floor((Date.parse(time) - A_MONDAY) / (days * DAY));
    const spent = await each(customers, async (customer) => {
      const sums = await spentBy(customer, cycleOf);
      check(
        customer,
        sums.filter((sum) => sum > LARGEST_SIZE),
        [],
      );
      return sums;
    });
    expect(spent.flat()).toContain(LARGEST_SIZE);
  });
});

const anything: Maker = (dice, now) => (dice.chance(8) ? commands.lastingTopup : commands.anyButLasting)(dice, now);

const noSpending: Maker = (dice, now) => {
  const { expiringTopup, lastingTopup, release, refund, changeOfPlan } = commands;
  return dice.pick([expiringTopup, expiringTopup, lastingTopup, release, refund, changeOfPlan])(dice, now);
};

/** Holds or consumes on one account alone, and returns how to take that back. */
async function detour(dice: Dice, customer: Customer) {
  const { available, period } = await customer.read('balance');
  const amount = dice.chance(40) ? commands.anAmount(dice) : dice.int(1, Math.max(1, available));
  const holding = amount <= available && dice.chance(60);
  const { status, body } = await (holding
    ? customer.call('POST', '/holds', { amount, expires_at: new Date(now + 30 * DAY).toISOString() })
    : customer.call('POST', '/consumptions', { amount, overdraw: true }));
  check(customer, status, 201);

  return async function undo(): Promise<string> {
    const answer = await (holding
      ? customer.call('POST', `/holds/${body!.id}/release`)
      : customer.call('POST', '/refunds', { entry_id: body!.id }));
    check(customer, answer.status, holding ? 200 : 201);
    const crossed = (await customer.read('balance')).period.start !== period.start;
    return `${holding ? 'hold' : amount > available ? 'debt' : 'consumption'}${crossed ? ' in the next period' : ''}`;
  };
}

it.each(seeds)('a hold that is released, or a consumption refunded, might never have been (seed %i)', async (seed) => {
  const players = await openPlayers(seed, 30, 2);
  const compareTwins = () =>
    each(players, async ({ customers }) => {
      const [changed, twin] = await each(customers, (customer) => customer.read('balance'));
      check(customers[0]!, [changed!.balance, changed!.available], [twin!.balance, twin!.available]);
    });

  await playRound(players, 4, anything);
  await wait(players, 13);
  await playRound(players, 4, anything);

  // No period is shorter than 28 days, so in 26 at most one ends: by itself, or because a new one is started.
  const undos = await each(players, ({ dice, customers }) => detour(dice, customers[0]!));
  await playRound(players.slice(0, 4), 1, commands.newPeriod);
  for (let round = 0; round < 2; round++) {
    await playRound(players, 1, noSpending);
    await wait(players, 13);
  }
  await playRound(players, 1, noSpending);
  const undone = await each(undos, (undo) => undo());

  await compareTwins();
  // The credits are back in the same grants only if they also end at the same times.
  for (let round = 0; round < 2; round++) {
    await wait(players, 17);
    await compareTwins();
  }
  expect(undone).toEqual(
    expect.arrayContaining(['hold', 'debt', 'consumption'].map((kind) => `${kind} in the next period`)),
  );
});

it('leaves books that keep every rule', async () => {
  expect(await ledger.cli(['verify'])).toMatchObject({ code: 0, stderr: '' });
});
