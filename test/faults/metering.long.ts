import { NEVER, WORDS } from '../ai/provider';
import { type Fate, type Rig, run, startDoomedCaller, startRig, walkAway } from '../ai/rig';
import { type Sdk, SDKS } from '../ai/sdks';
import { createDice } from '../support/dice';

let rig: Rig;

beforeAll(async () => void (rig = await startRig()));
afterAll(() => rig.close());

it('charges each call that gave output once, and leaves no hold open, through a seeded run of faults', async () => {
  const dice = createDice(Number(process.env.METER_SEED ?? 1));
  const doomed = startDoomedCaller();

  async function killed(sdk: Sdk) {
    const caller = await rig.caller({ behaviours: [{ pause: NEVER }] });
    await doomed.stream(sdk, caller);
    await caller.billable();
    return {
      caller,
      gaveOutput: true,
      charge: { actor: 'system', estimated: true, input_tokens: expect.any(Number), model: 'model' },
    };
  }

  async function faulty() {
    const [sdk, streamed, reader] = [dice.pick(SDKS), dice.chance(70), dice.pick(['read', 'break', 'abort', 'leave'])];
    const refusals = Array.from({ length: dice.pick([0, 0, 1, 2]) }, () => ({ refuse: dice.pick([400, 429, 500]) }));
    const fault = dice.pick([undefined, undefined, 'cut', 'error', 'no usage'] as const);
    const words = fault && fault !== 'no usage' && dice.chance(30) ? [] : WORDS;
    const behaviour = { toolCall: words.length > 0 && dice.chance(30), ...(streamed && { fault, words }) };
    const fates = Array.from({ length: 4 }, () =>
      dice.weighted<Fate>([8, 'pass'], [1, 'lose answer'], [1, 'lose request']),
    );

    const caller = await rig.caller({ behaviours: [...refusals, behaviour] });
    caller.link.fate = () => fates.pop() ?? 'pass';
    const controller = new AbortController();
    const setup = { ...caller.setup, retries: 2, signal: controller.signal };
    const text =
      streamed && reader === 'leave'
        ? await walkAway(sdk.stream(setup)).catch(() => '')
        : (await run(sdk, streamed, setup, () => (reader === 'abort' ? controller.abort() : reader === 'break'))).text;
    await caller.settled();
    return { caller, gaveOutput: text !== '', charge: { price: 'model' } };
  }

  const count = Number(process.env.METER_CALLS ?? 200);
  const calls = await Promise.all([...SDKS.map(killed), ...Array.from({ length: count }, faulty)]).finally(doomed.kill);
  await rig.outlastHolds();
  for (const { caller, gaveOutput, charge } of calls) {
    const { holds, charges } = await caller.books();
    expect([holds.includes('open'), caller.errors, charges]).toMatchObject([false, [], gaveOutput ? [charge] : []]);
  }
  expect(new Set(calls.map(({ gaveOutput }) => gaveOutput)).size).toBe(2);
});
