import { setTimeout as sleep } from 'node:timers/promises';
import { ANSWERS } from '../../libs/ai/src/testing/answers';
import { meteredFetch } from '@app/ai';
import { eventually } from '../support';
import { type Behaviour, gate, NEVER, WORDS } from './provider';
import { type CallerOptions, costOf, type Fate, type Rig, run, walkAway } from './rig';
import { type Sdk, SDKS } from './sdks';

const forEverySdk = <T>(work: (sdk: Sdk) => Promise<T>) => Promise.all(SDKS.map(work));
const [chat] = SDKS as [Sdk];

/** Calls that outlive their first renewal. They wait side by side, and their holds then lapse together. */
export function longCalls(rig: () => Rig): void {
  /** A call that the provider has accepted, and that waits to be finished. */
  async function underWay(sdk: Sdk, streamed: boolean, { words, fault, ...options }: CallerOptions & Behaviour = {}) {
    const pause = gate();
    const caller = await rig().caller({ behaviours: [{ pause, words, fault }], ...options });
    const running = run(sdk, streamed, { ...caller.setup, limit: 5000 });
    const output_tokens = (words ?? WORDS).join('').length / 4;
    const hold = await caller.billable(streamed ? costOf({ output_tokens }) : 1);
    return { ...caller, sdk, hold, finish: () => (pause.open(), running) };
  }

  /** A stream of 5 MB, more than is read ahead, whose reader has stopped. */
  async function abandoned() {
    const caller = await rig().caller({ behaviours: [{ words: Array(80).fill('word'.repeat(16_000)) }] });
    const stream = chat.stream({ ...caller.setup, limit: 2_000_000 });
    await walkAway(stream);
    await caller.settled();
    return { ...caller, stream };
  }

  /** The provider never sends its headers. */
  async function unaccepted() {
    const controller = new AbortController();
    const caller = await rig().caller({ behaviours: [{ wait: NEVER }] });
    const running = run(chat, false, { ...caller.setup, signal: controller.signal });
    await sleep(2200);
    const [hold] = await caller.holds();
    controller.abort();
    return { hold, ...(await running), ...(await caller.books()) };
  }

  /** The requests to the ledger of a stream that starts after two seconds, and is dropped at its first words. */
  async function acceptedLate() {
    const wait = gate();
    const { setup, link, script, settled } = await rig().caller({ behaviours: [{ wait, pause: NEVER }] });
    const running = run(chat, true, setup, () => sleep(10).then(() => true));
    await eventually(() => expect(script.requests).toHaveLength(1));
    await sleep(2100).then(wait.open);
    await running.then(settled);
    return link.sent;
  }

  /** With no output limit and a small guess. It gives 1,000 tokens at first, and 1,000 more after the first renewal. */
  async function outgrown() {
    const caller = await rig().caller({ defaultOutputTokens: 10, holdMs: 60_000 });
    let provider!: ReadableStreamDefaultController<Uint8Array>;
    const body = new ReadableStream<Uint8Array>({ start: (controller) => void (provider = controller) });
    const say = () =>
      provider.enqueue(Buffer.from(`data: ${JSON.stringify(ANSWERS.chat.text('word'.repeat(1000)))}\n\n`));
    const send = meteredFetch(caller.service, { ...caller.options, fetch: async () => new Response(body) });
    const response = await send(`${caller.script.url}/chat/completions`, {
      method: 'POST',
      body: '{"model":"model","stream":true}',
    });
    say();
    const first = await caller.billable(10_000);
    say();
    const second = await caller.billable(20_000);
    await response.body!.cancel();
    return { first, second, ...(await caller.books()) };
  }

  describe('a call that runs on', () => {
    const tooMany = { words: ['word'.repeat(4000)] };
    const start = async () => {
      const [late, tooHigh, unrefundable, failing, stalled, waiting, sentLate, grown] = await Promise.all([
        Promise.all([
          ...SDKS.map((sdk) => underWay(sdk, true, { labels: { feature: 'chat' } })),
          ...SDKS.slice(0, 4).map((sdk) => underWay(sdk, false, { labels: { feature: 'chat' } })),
        ]),
        forEverySdk((sdk) => underWay(sdk, true, { ...tooMany, key: 'admin' })),
        underWay(chat, true, tooMany),
        underWay(chat, true, { words: [], fault: 'error', key: 'admin' }),
        abandoned(),
        unaccepted(),
        acceptedLate(),
        outgrown(),
      ]);
      await rig().outlastHolds();
      return { late, tooHigh, unrefundable, failing, stalled, waiting, sentLate, grown };
    };
    let calls: Awaited<ReturnType<typeof start>>;
    beforeAll(async () => void (calls = await start()));

    it('is renewed as it goes on: what it has used, the amount that this needs, and its end', () => {
      const { first, second, holds, spent } = calls.grown;
      const lasts = (hold: any) => Date.parse(hold.expires_at) - Date.parse(hold.created_at);
      expect([first.amount >= 10_000, second.amount >= 20_000]).toEqual([true, true]);
      expect([lasts(first) > 61_900, lasts(second) > lasts(first), lasts(second) < 120_000]).toEqual([
        true,
        true,
        true,
      ]);
      expect([holds, spent]).toEqual([['captured'], 20_000]);
    });

    it('is not made billable before the provider has accepted it', () => {
      expect(calls.waiting).toMatchObject({ hold: { status: 'open', so_far: null }, holds: ['released'], spent: 0 });
    });

    it('is made billable at once if the provider took two seconds to accept it', () => {
      expect(calls.sentLate.filter((request) => request.includes('so_far'))).toHaveLength(1);
    });

    it('is refunded its lapse if it then fails with no output', async () => {
      await calls.failing.finish();
      expect(await calls.failing.books()).toMatchObject({ charges: [{ actor: 'system' }], spent: 0 });
    });

    it('is charged once for what the lapse left uncharged, though an answer is lost', async () => {
      const check = async ({ sdk, link, finish, books, errors }: (typeof calls.late)[number]) => {
        const fates: Fate[] = ['lose answer'];
        link.fate = (request) => (request.endsWith('consumptions') && fates.pop()) || 'pass';
        expect(await finish()).toEqual({ text: WORDS.join('') });
        const details = { model: 'model', labels: { feature: 'chat' } };
        const { charges, spent } = await books();
        expect(charges).toMatchObject([{ ...details, actor: 'system', estimated: true }, details]);
        // The key may not refund, and Gemini's first counts do not tell of its cache.
        const owed = Math.max(costOf(ANSWERS[sdk.api].counts), -charges[0].delta);
        expect([sdk.name, spent, errors, fates]).toEqual([sdk.name, owed, [], []]);
      };
      await Promise.all(calls.late.map(check));
    });

    it('is refunded an estimate that was too high, where the key may', async () => {
      for (const { sdk, finish, books, hold } of calls.tooHigh) {
        await finish();
        expect([hold.so_far.cost > 40_000, (await books()).spent]).toEqual([true, costOf(ANSWERS[sdk.api].counts)]);
      }
      const { finish, books, hold, errors } = calls.unrefundable;
      await finish();
      expect([(await books()).spent, errors]).toEqual([Number(hold.so_far.cost), []]);
    });

    it('is left to the lapse when its reader stops far from the end, and goes on if the reader comes back', async () => {
      const { books, stream } = calls.stalled;
      const { charges, spent } = await books();
      expect(charges).toMatchObject([{ actor: 'system', estimated: true }]);
      expect([spent > 10_000_000, spent < 12_800_000]).toEqual([true, true]);

      let words = 1;
      for await (const piece of stream) words += Number(piece !== '');
      expect([words, (await books()).charges.length]).toEqual([80, 2]);
    });
  });
}
