import { ADMIN_KEY } from '../release/support/exchange';
import { restoreFrozenLedger } from '../release/support/fixtures';
import { type Ledger, type Receiver, setting, startLedger, startReceiver } from '../support';
import { createDice } from '../support/dice';
import {
  atOnce,
  createKey,
  expectNothingWritten,
  inOneBatch,
  invalid,
  openAccount,
  postCloudEvent,
  problem,
  readAllPages,
  tally,
} from './calls';

const MILLION = 1_000_000;
const SMART = { input_tokens: { credits: 300, per: MILLION }, output_tokens: { credits: 1500, per: MILLION } };
const TOMORROW = '2026-03-03T00:00:00.000Z';

let receiver: Receiver;
let ledger: Ledger;
let replica: Ledger;

const putPrice = (name: string, rates: unknown, api = ledger.api) => api.put(`/v1/prices/${name}`).send({ rates });
const perCall = (credits: number) => ({ calls: { credits } });

// The ledger is the one that the release left on the afternoon of 2 March 2026, upgraded on that same day.
beforeAll(async () => {
  receiver = await startReceiver();
  const DATABASE_URL = await restoreFrozenLedger(receiver.url);
  ledger = await startLedger({ sandbox: true, env: { DATABASE_URL, LEDGER_ADMIN_KEY: ADMIN_KEY } });
  replica = await ledger.replica();
  // Its webhooks would queue a message for every entry.
  for (const { id } of await readAllPages(ledger, '/v1/webhooks', {})) await ledger.api.delete(`/v1/webhooks/${id}`);
  await putPrice('smart', SMART).expect(200);
});
afterAll(async () => {
  await ledger?.stop();
  await receiver.close();
});

describe('a price', () => {
  it('gains a version with each change, however many come at once, and the list has the last', async () => {
    await putPrice('busy', perCall(9)).expect(200, {
      name: 'busy',
      version: 1,
      rates: { calls: { credits: 9, per: 1 } },
      tiers: null,
      markup_percent: null,
    });
    const answers = await atOnce(6, (n) => putPrice('busy', perCall(n), (n % 2 ? ledger : replica).api).expect(200));
    const versions = answers.map(({ body }) => body).sort((a, b) => a.version - b.version);

    expect(versions.map(({ version }) => version)).toEqual([2, 3, 4, 5, 6, 7]);
    const smart = { name: 'smart', version: 1, rates: SMART, tiers: null, markup_percent: null };
    expect(await readAllPages(ledger, '/v1/prices', { limit: 1 })).toEqual([versions.at(-1), smart]);
  });

  it('applies at once on another replica', async () => {
    const { path } = await openAccount(ledger, { credits: 100 });
    for (const version of [1, 2, 3, 4, 5]) {
      await putPrice('rising', perCall(version)).expect(200);
      const { body } = await replica.api.post(`${path}/consumptions`).send({ price: 'rising' }).expect(201);
      expect(body).toMatchObject({ delta: -version, price_version: version });
    }
  });

  it('does not change the answer to a retry, even one that it could no longer price', async () => {
    const account = await openAccount(ledger, { credits: 100 });
    await putPrice('changing', { images: { credits: 5, per: 2 } }).expect(200);
    const usage = { price: 'changing', quantities: { images: 3 } };
    const send = () =>
      Promise.all(['consumptions', 'holds'].map(async (route) => (await account.post(route, usage, route)).body));
    const first = await send();
    expect(first).toMatchObject([{ ...usage, delta: -7, cost: '7.5', price_version: 1 }, { amount: 8 }]);

    await putPrice('changing', perCall(50)).expect(200);
    await expectNothingWritten(ledger, account, async () => expect(await send()).toEqual(first));
  });

  it('is refused with rates that are not up to 20 pairs of integers', async () => {
    const tooMany = Object.fromEntries(Array.from({ length: 21 }, (_, n) => [`q${n}`, { credits: 1 }]));
    const badRates = [3, null, {}, { credits: 0.5 }, { credits: -1 }, { credits: 1, per: 0 }, { credits: 1, each: 2 }];
    for (const rates of [undefined, [], tooMany, { '': { credits: 1 } }, ...badRates.map((calls) => ({ calls }))]) {
      await putPrice('bad', rates).expect(invalid('rates'));
    }
    expect(await ledger.sql(`SELECT name FROM price_versions WHERE name = 'bad'`)).toEqual([]);
  });
});

describe('priced usage', () => {
  it('shares one fraction over every route, and is reported by price', async () => {
    const account = await openAccount(ledger, { credits: 100 });
    const usage = { price: 'smart', input_tokens: 2000, output_tokens: 500 };
    const hold = await account.book('holds', { ...usage, output_tokens: 4000 });
    expect(hold.amount).toBe(7);

    await account.book('consumptions', usage);
    await postCloudEvent(ledger, account, usage).expect(201);
    await inOneBatch(ledger, account, [
      { type: 'consume', ...usage },
      { type: 'consume', cost: '500.9' },
      { type: 'consume', cost: '0.95' },
    ]);
    await account.book(`holds/${hold.id}/capture`, usage);

    const charges = (await account.entries()).slice(1).map(({ cost, delta }) => `${cost} ${delta}`);
    expect(charges).toEqual(['1.35 -1', '1.35 -1', '1.35 -2', '0.95 -1', '1.35 -1']);
    expect(await account.read('balance')).toMatchObject({ balance: 94, held: 0, fraction: '0.35' });
    const { body } = await ledger.api.get(`/v1/reports/usage?group_by=price&account=${account.id}`).expect(200);
    expect(body.data).toMatchObject([
      { key: 'smart', consumed: 5, event_count: 4, cost: '5.4' },
      { key: null, consumed: 1, event_count: 1, cost: '0.95' },
    ]);
  });

  it('takes two spellings of a cost as one command', async () => {
    const account = await openAccount(ledger);
    const { body } = await account.post('consumptions', { cost: '00.50' }, 'call').expect(201);
    expect(body).toMatchObject({ cost: '0.5', delta: 0, price: null, price_version: null });
    await account.post('consumptions', { cost: '0.5' }, 'call').expect(201, body);
    await account.post('consumptions', { cost: '0.6' }, 'call').expect(problem(422, 'idempotency_key_reused'));
  });

  it('is refused alike as a consumption, a hold, a capture and a quote if it cannot be priced', async () => {
    const account = await openAccount(ledger, { credits: 100 });
    const hold = await account.book('holds', { amount: 1 });
    const price = 'smart';
    const refusals = [
      [{ amount: 1, cost: '1' }, invalid('cost')],
      [{ cost: '1', price }, invalid('price')],
      [{ cost: 0.5 }, invalid('cost')],
      [{ cost: '0.0000000000001' }, invalid('cost')],
      [{ cost: '1', quantities: { images: 1 } }, invalid('quantities')],
      [{ price, quantities: { calls: 2 } }, invalid('quantities')],
      [{ price, quantities: { images: 0.5 } }, invalid('quantities')],
      [{ price, input_tokens: 1, cached_input_tokens: 2 }, invalid('cached_input_tokens')],
      [{ price: 'none' }, problem(404, 'not_found')],
      [{ price, quantities: { images: 1 } }, problem(409, 'unpriced')],
    ] as const;

    await expectNothingWritten(ledger, account, async () => {
      for (const route of ['consumptions', 'holds', `holds/${hold.id}/capture`, 'quotes']) {
        await Promise.all(refusals.map(([body, refusal]) => account.post(route, body).expect(refusal)));
      }
      for (const route of ['consumptions', 'holds', 'quotes']) await account.post(route, {}).expect(invalid('amount'));
    });
  });

  // PRICED_CALLS=100000 runs it at length, and PRICED_SEED differently.
  it('costs each account its exact sum, rounded down once, over two replicas and with retries', async () => {
    const dice = createDice(setting('PRICED_SEED', 1));
    const accounts = await atOnce(5, () => openAccount(ledger, { credits: 1e12 }));
    const millionths = new Map(accounts.map(({ id }) => [id, 0]));
    const calls = Array.from({ length: setting('PRICED_CALLS', 1000) }, (_, n) => {
      const [{ id }, input_tokens, output_tokens] = [dice.pick(accounts), dice.int(0, 9000), dice.int(0, 900)];
      millionths.set(id, millionths.get(id)! + input_tokens * 300 + output_tokens * 1500);
      return { type: 'consume', account: id, idempotency_key: `${n}`, price: 'smart', input_tokens, output_tokens };
    });

    while (calls.length > 0) {
      const items = calls.splice(0, 200);
      const [odd, even] = [items.filter((_, n) => n % 2), items.filter((_, n) => n % 2 === 0)];
      const again = () => items.filter(() => dice.chance(20));
      const answers = await Promise.all([
        ledger.api.post('/v1/batch').send({ items: [...odd, ...again()] }),
        replica.api.post('/v1/batch').send({ items: [...again(), ...even] }),
      ]);
      const results = answers.flatMap(({ body }) => body.results);
      expect(tally(results)).toEqual({ 201: results.length });
      expect(results.filter(({ replayed }) => !replayed)).toHaveLength(items.length);
    }

    for (const account of accounts) {
      const sum = millionths.get(account.id)!;
      const { balance, fraction } = await account.read('balance');
      expect([1e12 - balance, Number(fraction)]).toEqual([Math.floor(sum / MILLION), (sum % MILLION) / MILLION]);
    }
  }, 600_000);
});

describe('a quote', () => {
  it('agrees with the consumption that follows, and writes nothing, not even a replenishment or a key', async () => {
    const account = await openAccount(ledger, { auto_replenish: { threshold: 0, amount: 10 } });
    await account.book('consumptions', { cost: '0.75' });
    const usage = { price: 'smart', output_tokens: 1000 };

    await expectNothingWritten(ledger, account, async () => {
      await account.post('quotes', usage, 'job').expect(200, { amount: 2, cost: '1.5', allowed: true, code: null });
      const refused = (code: string) => ({ amount: 11, cost: null, allowed: false, code });
      await account.post('quotes', { amount: 11 }).expect(200, refused('insufficient_credits'));
      await account.post('quotes', { amount: 11, member: 'nobody' }).expect(200, refused('not_a_member'));
    });
    const { body, headers } = await account.post('consumptions', usage, 'job').expect(201);
    expect([body.delta, headers['idempotent-replayed']]).toEqual([-2, undefined]);
  });
});

describe('a daily limit', () => {
  it('holds under forty consumptions at once over two replicas', async () => {
    const account = await openAccount(ledger, { credits: 1000, daily_limit: 100 });
    const { secret } = await createKey(ledger, ['credits:consume']);
    const answers = await atOnce(40, (n) =>
      (n % 2 ? ledger : replica).as(secret).post(`${account.path}/consumptions`).send({ amount: 10 }),
    );
    expect(tally(answers)).toEqual({ 201: 10, 402: 30 });

    const figures = { available: 0, required: 1, resets_at: TOMORROW };
    await account.post('holds', { amount: 1 }).expect(problem(402, 'daily_limit_reached', figures));
    const [{ error }] = await inOneBatch(ledger, account, [{ type: 'consume', amount: 1 }]);
    expect(error).toMatchObject({ code: 'daily_limit_reached', ...figures });
    await account.patch({ daily_limit: -1 }).expect(invalid('daily_limit'));
    await account.patch({ daily_limit: null }).expect(200);
    await account.book('consumptions', { amount: 1 });
  });

  it('counts what the release recorded on the day of the upgrade, until midnight', async () => {
    const read = async (path: string) => (await ledger.api.get(`/v1/accounts/${path}`).expect(200)).body;
    const usedToday = async () => ({
      pool: (await read('acme/balance')).used_today,
      members: (await read('acme/members')).data.map(({ used_today }: any) => used_today).sort(),
      idle: (await read('ada/balance')).used_today,
    });
    const spend = (amount: number) => ledger.api.post('/v1/accounts/acme/consumptions').send({ amount, member: 'ada' });

    // Ada used 120 − 20 + 35 and holds 25, and the pool used 8 more. A refund of yesterday's use does not count.
    expect(await usedToday()).toEqual({ pool: 143, members: [0, 135], idle: 0 });
    await ledger.api.put('/v1/accounts/acme/members/ada').send({ daily_limit: 170 }).expect(200);
    await spend(11).expect(problem(402, 'daily_limit_reached', { available: 10 }));

    await ledger.setClock(TOMORROW);
    expect(await usedToday()).toEqual({ pool: 0, members: [0, 0], idle: 0 });
    await spend(11).expect(201);
    expect(await usedToday()).toEqual({ pool: 11, members: [0, 11], idle: 0 });
  });
});
