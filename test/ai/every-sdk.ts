import { ANSWERS } from '../../libs/ai/src/testing/answers';
import { eventually } from '../support';
import { type Behaviour, gate, NEVER, WORDS } from './provider';
import { costOf, type Rig, run, walkAway } from './rig';
import { PROMPT, type Sdk, SDKS } from './sdks';

const TEXT = WORDS.join('');
const statusOf = (error: any) => error.status ?? error.statusCode;
/** An SDK's error, without what differs from one call to the next. */
const shapeOf = ({ text, error }: { text: string; error?: any }) => ({
  text,
  name: error?.name,
  message: error?.message,
});

/** The rows of the manual's table that take no time, for each SDK, streamed and not. */
export function everySdk(rig: () => Rig): void {
  const ways = SDKS.flatMap((sdk) => [true, false].map((streamed) => ({ sdk, streamed, name: sdk.name })));

  /** Makes the call metered and not. The caller must get the same from both. */
  async function asIfUnmetered(sdk: Sdk, streamed: boolean, behaviour: Behaviour) {
    const caller = await rig().caller({ behaviours: [behaviour] });
    const got = await run(sdk, streamed, caller.setup);
    expect(shapeOf(got)).toEqual(shapeOf(await run(sdk, streamed, { url: caller.script.url })));
    const books = await caller.books();
    expect(caller.errors).toEqual([]);
    return { ...got, ...books };
  }

  describe.each(ways)('$name, streamed: $streamed', ({ sdk, streamed }) => {
    const { counts } = ANSWERS[sdk.api];

    it.concurrent(
      "holds first, then bills the provider's counts past the hold, and tells the ledger none of the text",
      async () => {
        const [wait, details] = [gate(), { labels: { feature: 'chat' }, metadata: { request: '7' }, agent_id: 'bot' }];
        const caller = await rig().caller({ credits: 3000, behaviours: [{ wait, toolCall: true }], ...details });
        const running = run(sdk, streamed, caller.setup);
        await eventually(() => expect(caller.script.requests).toHaveLength(1));
        const [{ status, amount }] = await caller.holds();
        expect([status, amount > 2000, amount < 2300]).toEqual(['open', true, true]);

        wait.open();
        expect(await running).toEqual({ text: TEXT });
        const exact = { ...counts, tool_call_count: 1, price: 'model', model: 'model', provider: sdk.provider };
        const { charges, ...books } = await caller.books();
        expect(charges).toMatchObject([{ ...exact, ...details, overdraw: true }]);
        expect([books, charges[0].estimated ?? false]).toEqual([{ holds: ['captured'], spent: costOf(counts) }, false]);
        expect(caller.link.sent.join()).not.toMatch(new RegExp([PROMPT, ...WORDS, 'Oslo'].join('|')));
      },
    );

    // The other rows do not depend on which provider is behind the middleware.
    if (sdk.name.includes('AI SDK') && sdk.api !== 'chat') return;

    it.concurrent(
      'gives a refusal of the hold as an error that is not retried, and does not call the provider',
      async () => {
        const caller = await rig().caller({ credits: 5 });
        const refused = async () => (await run(sdk, streamed, { ...caller.setup, retries: 2 })).error;
        const poor = await refused();
        expect([statusOf(poor), poor.message]).toEqual([402, expect.stringContaining('credits')]);
        await caller.freeze();
        expect(statusOf(await refused())).toBe(409);
        expect(caller.link.sent.filter((request) => request.includes('/holds'))).toHaveLength(2);

        caller.link.fate = () => 'lose request';
        expect((await run(sdk, streamed, caller.setup)).error.message).toContain('Cannot reach the ledger');
        expect(caller.script.requests).toEqual([]);
      },
    );

    it.concurrent("books a free model's call on an empty account, with no hold", async () => {
      const caller = await rig().caller({ credits: 0, price: 'free' });
      expect(await run(sdk, streamed, caller.setup)).toEqual({ text: TEXT });
      expect(await caller.books()).toMatchObject({ holds: [], charges: [{ ...counts, cost: '0', model: 'model' }] });
    });

    it.concurrent('bills the hold, as an estimate, when a bound key may not go past it', async () => {
      const caller = await rig().caller({ credits: 500, key: 'bound' });
      expect(await run(sdk, streamed, { ...caller.setup, limit: 10 })).toEqual({ text: TEXT });
      const { charges, spent } = await caller.books();
      expect([charges, spent]).toMatchObject([[{ ...counts, estimated: true }], (await caller.holds())[0].amount]);
    });

    it.concurrent.each<Behaviour>([{ refuse: 400 }, { fault: 'unreachable' }])(
      'releases the hold after %j',
      async (behaviour) => {
        expect(await asIfUnmetered(sdk, streamed, behaviour)).toMatchObject({
          error: {},
          holds: ['released'],
          spent: 0,
        });
      },
    );

    it.concurrent("bills only the last of the SDK's own retries, with credits for one hold at a time", async () => {
      const caller = await rig().caller({ credits: 3000, behaviours: [{ refuse: 429 }, { refuse: 500 }, {}] });
      expect(await run(sdk, streamed, { ...caller.setup, retries: 2 })).toEqual({ text: TEXT });
      expect(await caller.books()).toMatchObject({
        holds: ['released', 'released', 'captured'],
        spent: costOf(counts),
      });
    });

    it.concurrent('sends a capture that gets no answer again, then gives the charge to onError', async () => {
      const caller = await rig().caller({ retryMs: 30 });
      caller.link.fate = (request) => (request.endsWith('capture') ? 'lose request' : 'pass');
      expect(await run(sdk, streamed, caller.setup)).toEqual({ text: TEXT });
      await caller.settled();
      expect(caller.errors).toMatchObject([{ name: 'CaptureError', billed: 'unknown', charge: { usage: counts } }]);

      caller.link.fate = () => 'pass';
      for (let time = 0; time < 2; time++)
        await caller.service.bill(JSON.parse(JSON.stringify(caller.errors[0].charge)));
      expect(await caller.books()).toMatchObject({ holds: ['captured'], spent: costOf(counts) });
    });
  });

  describe.each(SDKS)('a stream of $name', (sdk) => {
    /** The text is 6 tokens by its length. The AI SDK passes on no counts but at the end of a stream. */
    const known = { anthropic: 1000, gemini: 900 }[sdk.api as string];
    const input_tokens = known && !sdk.name.includes('AI SDK') ? known : expect.any(Number);
    const estimated = { holds: ['captured'], charges: [{ estimated: true, input_tokens, output_tokens: 6 }] };

    it.concurrent.each(['error', 'cut', 'no usage'] as const)('is billed by an estimate after %j', async (fault) => {
      const outcome = await asIfUnmetered(sdk, true, { fault });
      expect(outcome).toMatchObject({ text: TEXT, ...estimated });
      expect(outcome.spent).toBeGreaterThanOrEqual(costOf({ input_tokens: PROMPT.length / 4, output_tokens: 6 }));
    });

    it.concurrent.each(['error', 'cut'] as const)('is free after %j before any output', async (fault) => {
      expect(await asIfUnmetered(sdk, true, { words: [], fault })).toMatchObject({ holds: ['released'], spent: 0 });
    });

    it.concurrent(
      'gives each part as it arrives, and is billed by an estimate and hung up when it is aborted',
      async () => {
        const caller = await rig().caller({ behaviours: [{ pause: NEVER }] });
        const [metered, plain] = await Promise.all(
          [caller.setup, { url: caller.script.url }].map((setup) => {
            const controller = new AbortController();
            return run(
              sdk,
              true,
              { ...setup, signal: controller.signal },
              (text) => text === TEXT && controller.abort(),
            );
          }),
        );
        expect(shapeOf(metered!)).toEqual({ ...shapeOf(plain!), text: TEXT });
        expect(await caller.books()).toMatchObject(estimated);
        await eventually(() => expect(caller.script.hungUp).toBe(2));
      },
    );

    it.concurrent("is billed by the provider's counts when its reader stops without cancelling", async () => {
      const pause = gate();
      const caller = await rig().caller({ behaviours: [{ pause }] });
      await walkAway(sdk.stream(caller.setup));
      pause.open();
      expect(await caller.books()).toMatchObject({ holds: ['captured'], spent: costOf(ANSWERS[sdk.api].counts) });
    });
  });

  describe.each(SDKS.filter(({ name }) => !name.includes('AI SDK')))(
    'an answer of $name that is not streamed',
    (sdk) => {
      it.concurrent.each(['cut', 'no usage'] as const)('is billed by an estimate after %j', async (fault) => {
        const { charges } = await asIfUnmetered(sdk, false, { fault });
        expect(charges).toMatchObject([{ estimated: true }]);
        expect(charges[0].output_tokens).toBeGreaterThanOrEqual(6);
      });
    },
  );
}
