import { createOpenAI } from '@ai-sdk/openai';
import { meteredFetch } from '@app/ai';
import { LedgerClient } from '@app/client';
import { embed, generateText, wrapEmbeddingModel } from 'ai';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { ANSWERS, asEvents } from '../../libs/ai/src/testing/answers';
import { createKey, openAccount } from '../api/calls';
import { CHECKOUT, eventually } from '../support';
import { everySdk } from './every-sdk';
import { longCalls } from './long-calls';
import { gate, NEVER, WORDS } from './provider';
import { costOf, type Rig, run, startRig } from './rig';
import { anthropic, google, openai, type Sdk, SDKS } from './sdks';

let rig: Rig;

beforeAll(async () => {
  rig = await startRig();
  const rates = { input_tokens: { credits: 0 }, output_tokens: { credits: 0 } };
  await rig.ledger.api.put('/v1/prices/free').send({ rates }).expect(200);
});
afterAll(() => rig.close());

everySdk(() => rig);
longCalls(() => rig);

const [chat, , , gemini] = SDKS as [Sdk, Sdk, Sdk, Sdk];
const CHAT_COST = costOf(ANSWERS.chat.counts);
const messages = [{ role: 'user' as const, content: 'Hi' }];

describe('meteredFetch', () => {
  it("takes a Request, asks a chat stream for its usage, and passes on the provider's bytes and headers", async () => {
    const { setup, script, books } = await rig.caller();
    const body = { model: 'model', stream: true, stream_options: { include_obfuscation: false } };
    const json = JSON.stringify(body);
    const url = `${script.url}/v1/chat/completions?api-version=1`;
    const headers = { 'content-length': String(json.length) };
    const response = await setup.fetch!(new Request(url, { method: 'POST', body: json, headers }));

    const { opening, text, closing } = ANSWERS.chat;
    expect(await response.text()).toBe(asEvents('chat', [...opening, ...WORDS.map(text), ...closing(true)]));
    expect([response.url, response.status, response.headers.get('x-request-id')]).toEqual([url, 200, 'req_1']);
    expect(script.requests[0]!.body).toEqual({
      ...body,
      stream_options: { ...body.stream_options, include_usage: true },
    });
    expect((await books()).spent).toBe(CHAT_COST);
  });

  it('bills an answer whose body is never read', async () => {
    const { setup, books } = await rig.caller();
    await openai(setup).chat.completions.create({ model: 'model', messages }).asResponse();
    expect((await books()).spent).toBe(CHAT_COST);
  });

  it('passes other requests on, and tells onError of a POST that may cost something, without its query', async () => {
    const { setup, script, errors, link } = await rig.caller();
    await openai(setup).models.retrieve('model');
    await openai(setup).responses.inputTokens.count({ model: 'model' });
    await anthropic(setup).messages.countTokens({ model: 'model', messages });
    await google(setup).models.countTokens({ model: 'model', contents: 'Hi' });
    await openai(setup).images.generate({ prompt: 'A cat' }, { query: { key: 'secret' } });
    await openai(setup).post('/threads/thread_1/messages', { body: {} });
    expect([script.requests.length, link.sent]).toEqual([6, []]);
    expect(errors.map(({ message }) => message)).toEqual([
      expect.stringMatching(/^POST \/\d+\/v1\/images\/generations was not metered/),
      expect.stringContaining('/threads/thread_1/messages was not metered'),
    ]);
  });

  it('says that it cannot count a response which runs in the background', async () => {
    const { setup, errors, settled } = await rig.caller();
    await openai(setup).responses.create({ model: 'model', input: 'Hi', background: true });
    await settled();
    expect(errors).toMatchObject([{ message: expect.stringContaining('in the background') }]);
  });

  it('refuses a call that names no model, or one with no price, before the provider hears of it', async () => {
    const { setup, script } = await rig.caller();
    const ask = (model: string) => openai(setup).chat.completions.create({ model, messages });
    await expect(ask('')).rejects.toMatchObject({ status: 400, message: expect.stringContaining('names a model') });
    await expect(ask('new')).rejects.toMatchObject({
      status: 404,
      code: 'not_found',
      message: expect.stringContaining('"new"'),
    });
    expect(script.requests).toEqual([]);
  });

  it('keeps the SDKs that retry by the status alone from retrying a refusal', async () => {
    const caller = await rig.caller();
    await caller.freeze();
    const model = createOpenAI({ apiKey: 'test', baseURL: caller.script.url, fetch: caller.setup.fetch }).chat('model');
    await expect(generateText({ model, prompt: 'Hi' })).rejects.toMatchObject({
      data: { error: { code: 'account_frozen' } },
    });
    expect(caller.link.sent).toHaveLength(1);

    const { secret } = await createKey(rig.ledger, ['credits:consume'], { rate_limit: 1 });
    const limited = meteredFetch(new LedgerClient({ ...caller.client, apiKey: secret }), caller.options);
    const calls = [1, 2, 3].map(() => run(gemini, false, { ...caller.setup, fetch: limited, retries: 2 }));
    const limits = (await Promise.all(calls)).filter(({ error }) => error.message.includes('rate_limited'));
    expect(new Set(limits.map(({ error }) => error.status))).toEqual(new Set([400]));
  });
});

it('meters embeddings, through either', async () => {
  const { setup, books } = await rig.caller();
  await openai(setup).embeddings.create({ model: 'model', input: 'Hi', encoding_format: 'float' });
  const model = createOpenAI({ apiKey: 'test', baseURL: setup.url }).embedding('model');
  await embed({ model: wrapEmbeddingModel({ model, middleware: setup.middleware! }), value: 'Hi' });
  expect(await books()).toMatchObject({ holds: ['captured', 'captured'], spent: 2 * 4 * 1000 });
});

it('holds little for a large image', async () => {
  const { setup, holds, settled } = await rig.caller({ credits: 10_000 });
  const content = [{ type: 'image_url' as const, image_url: { url: `data:image/png;base64,${'A'.repeat(3e6)}` } }];
  await openai(setup).chat.completions.create({
    model: 'model',
    max_tokens: 10,
    messages: [{ role: 'user', content }],
  });
  await settled();
  expect((await holds())[0].amount).toBeLessThan(9000);
});

it('bills a member, at the price that a function names', async () => {
  const { id: member } = await openAccount(rig.ledger);
  const caller = await rig.caller({ member, price: (model) => model.replace('model', 'free') });
  await rig.ledger.api.put(`/v1/accounts/${caller.account}/members/${member}`).expect(200);
  await run(chat, true, caller.setup);
  expect((await caller.books()).charges).toMatchObject([{ member_id: member, price: 'free', model: 'model' }]);
});

it("bills a bound key's exact counts when the account has the credits, and learns not to ask for an overdraw", async () => {
  const caller = await rig.caller({ key: 'bound' });
  for (let time = 0; time < 2; time++) await run(chat, true, { ...caller.setup, limit: 1 }).then(caller.settled);
  expect((await caller.books()).spent).toBe(2 * CHAT_COST);
  expect(caller.link.sent.filter((request) => request.includes('overdraw'))).toHaveLength(1);
});

it('gives up at once when it is aborted while the hold is placed, and then releases that', async () => {
  const [caller, controller, slow] = [await rig.caller(), new AbortController(), gate()];
  caller.link.fate = () => (controller.abort(), slow.then(() => 'pass' as const));
  expect((await run(chat, true, { ...caller.setup, signal: controller.signal })).error.message).toContain('aborted');
  slow.open();
  expect([await caller.books(), caller.script.requests]).toMatchObject([{ holds: ['released'] }, []]);
});

it('logs a charge that it could not bill, by default, and outlives an onError that throws', async () => {
  const log = jest.spyOn(console, 'error').mockImplementation(() => undefined);
  for (const onError of [undefined, () => Promise.reject(new Error('No luck'))]) {
    const caller = await rig.caller({ retryMs: 0, onError });
    caller.link.fate = (request) => (request.endsWith('capture') ? 'lose request' : 'pass');
    await run(chat, false, caller.setup).then(caller.settled);
  }
  await eventually(() =>
    expect(log.mock.calls).toEqual([[expect.stringContaining('"holdId"')], ['credit-ledger: No luck']]),
  );
  log.mockRestore();
});

describe('prices sync', () => {
  const sync = (...args: string[]) => rig.ledger.cli(['prices', 'sync', '--credits-per-usd', '100', ...args]);
  const price = async (name: string) =>
    (await rig.ledger.api.get('/v1/prices')).body.data.find((one: any) => one.name === name);
  const perMillion = (credits: number) => ({ credits, per: 1_000_000 });

  it('sets a price with its cache rates and tiers, keeps what was set by hand, and adds no idle version', async () => {
    const name = 'claude-sonnet-4-5-20250929';
    const rates = {
      input_tokens: { credits: 3, per: 10_000 },
      output_tokens: perMillion(1),
      images: { credits: 2, per: 1 },
    };
    await rig.ledger.api.put(`/v1/prices/${name}`).send({ rates, markup_percent: '12.5' }).expect(200);

    const { code, stdout } = await sync(name, 'gpt-4o-mini');
    expect([code, stdout]).toEqual([0, expect.stringMatching(/prices are of [\d-]{10}, \d+ days ago/)]);
    expect(stdout).toContain(`${name} matches anthropic/claude-sonnet-4-5\n`);
    expect(stdout).toContain('output_tokens: 1 credits a million -> 1500 credits a million');
    expect(stdout).not.toContain(' input_tokens: 300');
    expect(stdout).toContain('cannot express web searches');
    expect(await price(name)).toMatchObject({
      version: 2,
      markup_percent: '12.5',
      rates: { images: rates.images, cached_input_tokens: perMillion(30), cache_write_1h_tokens: perMillion(600) },
      tiers: [{ above_input_tokens: 200_000, rates: { input_tokens: perMillion(600) } }],
    });
    expect(await price('gpt-4o-mini')).toMatchObject({ version: 1, markup_percent: '0' });

    const [again, dry] = await Promise.all([
      sync(name, '--markup', '12.50'),
      sync(name, '--markup', '20', '--dry-run'),
    ]);
    expect(again.stdout).toContain('unchanged, at version 2');
    expect(dry.stdout).toMatch(/markup: 12.5% -> 20%\n.*would be version 3/s);
    expect((await price(name)).version).toBe(2);
  });

  it('names every model that it cannot price, and writes nothing', async () => {
    const { code, stderr } = await sync('gpt-5', 'no-such-model', 'whisper-1');
    expect([code, stderr]).toEqual([2, expect.stringMatching(/not know "no-such-model".*"whisper-1" .* no prices/)]);
    expect(await price('gpt-5')).toBeUndefined();
  });
});

it('runs the example service, which streams a chat and bills a customer who hangs up', async () => {
  const { account, client, script, books } = await rig.caller({ behaviours: [{}, { pause: NEVER }] });
  const env = { LEDGER_URL: client.url, LEDGER_API_KEY: client.apiKey, MODEL: 'model', PORT: '0' };
  const service = spawn(process.execPath, [join(CHECKOUT, 'examples/metered-service.mjs')], {
    env: { ...env, OPENAI_BASE_URL: `${script.url}/v1`, OPENAI_API_KEY: 'test' },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const closed = once(service, 'close');
  try {
    const [greeting] = await Promise.race([once(service.stdout, 'data'), closed]);
    const ask = (customer: string) =>
      fetch(`${/http\S+/.exec(greeting)![0]}/chat`, {
        method: 'POST',
        body: 'Hi',
        headers: { 'x-customer': customer },
      });

    expect(await (await ask(account)).text()).toBe(WORDS.join(''));
    await (await ask(account)).body!.cancel();
    const charges = [{ cost: String(CHAT_COST) }, { estimated: true }];
    await eventually(async () => expect(await books()).toMatchObject({ holds: ['captured', 'captured'], charges }));
    const poor = await openAccount(rig.ledger, { credits: 1 });
    expect([(await ask(poor.name)).status, (await ask('stranger')).status]).toEqual([402, 404]);
  } finally {
    service.kill();
    await closed;
  }
});
