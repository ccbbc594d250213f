import { type Ledger, type Receiver, startLedger, startReceiver } from '../support';
import { createDice } from '../support/dice';
import { watchBooks } from './books';
import { createFuzzer } from './fuzzer';
import { nameOf, type Operation, readOperations } from './operations';
import { fuzzRequest, type Temper } from './requests';
import { SCALE, SEED } from './settings';
import { populate, restock, type World } from './world';

const ROUND: Temper[] = ['valid', 'widest', 'mutated', 'mutated', 'mutated'];
const CLOCK = 'PUT /v1/sandbox/clock';
const CAN_HINDER = /^(PATCH|DELETE) \/v1\/accounts/;

let ledger: Ledger;
let receiver: Receiver;

beforeEach(async () => {
  ledger = await startLedger({ sandbox: true, env: { LEDGER_WEBHOOK_ALLOW_PRIVATE: 'true' } });
  receiver = await startReceiver();
});
afterEach(async () => {
  await ledger.stop();
  await receiver.close();
});

/** Makes what a request created a target for later ones. */
function remember({ ids }: World, { path }: Operation, { id, type }: any): void {
  const list = { consume: 'entries', topup: 'grants' }[type as string] ?? /(holds|keys|webhooks)$/.exec(path)?.[1];
  if (list) ids[list as keyof typeof ids].push(id);
}

it.each([
  ['2026-05-31T12:00:00.000Z', 3],
  ['0002-01-01T00:00:00.000Z', 1],
  ['8999-12-31T23:59:59.999Z', 1],
])(`no request fails the server, and no refusal writes, with the clock at %s (seed ${SEED})`, async (now, rounds) => {
  const dice = createDice(SEED + Number(now.slice(0, 4)));
  const operations = await readOperations(ledger);
  const books = await watchBooks(ledger);
  const { attempt, findings } = createFuzzer(ledger, books);
  const succeeded = new Set<string>();

  async function fuzz(world: World, operation: Operation, temper: Temper): Promise<void> {
    const apiKey = world.boundKeys && dice.chance(15) ? dice.pick(world.boundKeys) : ledger.adminKey;
    const { status, body } = await attempt(fuzzRequest(dice, world, operation, apiKey, temper));
    if (status < 300) succeeded.add(nameOf(operation));
    if (status === 201) remember(world, operation, body);
  }

  try {
    // The clock goes first, while no account exists: afterwards it must stand still, or the sweeper would write.
    const clock = operations.find((operation) => nameOf(operation) === CLOCK)!;
    for (let left = rounds * ROUND.length * SCALE; left > 0; left--)
      await fuzz({ now } as World, clock, dice.pick(ROUND));

    const world = await populate(ledger, receiver, now);
    expect(await books.changed()).toBe(true);
    const others = operations.filter((operation) => operation !== clock);
    for (let round = 0; round < rounds * SCALE; round++) {
      for (const operation of others) {
        for (const temper of ROUND) await fuzz(world, operation, temper);
        if (!CAN_HINDER.test(nameOf(operation))) continue;
        await restock(ledger, world);
        await books.changed();
      }
    }
  } finally {
    await books.close();
  }

  expect({ findings, log: ledger.output().match(/^.*"level":(50|"error").*$/gm) }).toEqual({ findings: [], log: null });
  // Requests that were all turned away at the door would prove little.
  expect(succeeded.size).toBeGreaterThan(0.75 * operations.length);
  expect(await ledger.cli(['verify'])).toMatchObject({ code: 0 });
});
