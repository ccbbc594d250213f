// What the routes add to the rules for subscriptions and metering: their input, their answers, keys and webhooks.
import { eventually, type Ledger, type Receiver, startLedger, startReceiver } from '../support';
import { createKey, inOneBatch, invalid, openAccount, postCloudEvent, problem, readAllPages } from './calls';

const DAY = 86_400_000;

let ledger: Ledger;
let receiver: Receiver;
let now = Date.parse('2026-03-03T12:00:00Z');

const inDays = (days: number) => new Date(now + days * DAY).toISOString();
const pass = (days: number) => ledger.setClock(new Date((now += days * DAY)));
const put = (path: string, body: object) => ledger.api.put(`/v1/${path}`).send(body);

beforeAll(async () => {
  receiver = await startReceiver();
  ledger = await startLedger({
    sandbox: true,
    env: { LEDGER_WEBHOOK_ALLOW_PRIVATE: 'true', LEDGER_ACCOUNT_LIMIT: '5' },
  });
  await pass(0);
  await put('prices/chat', { rates: { output_tokens: { credits: 2 } }, markup_percent: 25 }).expect(200);
});
afterAll(async () => {
  await ledger?.stop();
  await receiver.close();
});

describe('credits as they are sold', () => {
  it('show in the balance, and in the grants by burn order or all together', async () => {
    await put('plans/free', { daily_credits: 50, only_for: ['mini-*'] }).expect(200);
    const account = await openAccount(ledger, { plan: 'free', credits: 7 });
    await account.book('topups', { amount: 100, name: 'April', category: 'subscription', starts_at: inDays(1) });
    await account.book('topups', { amount: 3, only_for: ['large'] });
    await account.book('consumptions', { amount: 7 });
    await account.book('consumptions', { amount: 20, model: 'mini-2' });

    expect(await account.read('balance')).toMatchObject({
      ...{ balance: 133, scheduled: 100, available: 33, restricted: 33, weekly: null },
      daily: { credits: 50, left: 30, resets_at: `${inDays(1).slice(0, 10)}T00:00:00.000Z` },
    });
    const amounts = async (query: object) =>
      (await readAllPages(ledger, `${account.path}/grants`, { limit: 1, ...query })).map(({ amount }) => amount);
    expect(await amounts({})).toEqual([50, 3, 100]);
    expect(await amounts({ status: 'all' })).toEqual([3, 100, 7, 50]);

    await pass(1);
    expect(await account.read('balance')).toMatchObject({ scheduled: 0, available: 153, daily: { left: 50 } });
  });

  it('are listed with no grant for a refund that only cancelled a debt', async () => {
    const account = await openAccount(ledger, { overdraft_limit: 10 });
    await account.book('refunds', { entry_id: (await account.book('consumptions', { amount: 10 })).id, amount: 6 });
    const { id } = await account.book('refunds', { amount: 4 });
    expect((await account.read('grants?status=all')).data).toMatchObject([{ id, remaining: 0 }]);
  });

  it('are refused with the field at fault', async () => {
    const account = await openAccount(ledger);
    for (const only_for of [[], 'mini', [''], [1], Array(21).fill('a')]) {
      await account.post('topups', { amount: 1, only_for }).expect(invalid('only_for'));
    }
    await account
      .post('topups', { amount: 1, starts_at: inDays(2), expires_at: inDays(1) })
      .expect(invalid('starts_at'));
    await put('plans/empty', { rollover_limit: 5 }).expect(invalid('monthly_credits'));
    for (const used_percents of [[0], [101], ['5'], 5, [1, 2, 3, 4, 5, 6]]) {
      await account.patch({ alerts: { used_percents } }).expect(invalid('alerts.used_percents'));
    }
  });

  it("stop at the account's limit", async () => {
    const account = await openAccount(ledger);
    const results = await inOneBatch(ledger, account, Array(6).fill({ type: 'topup', amount: 1 }));
    expect(results.map(({ status, error }) => error?.code ?? status)).toEqual([201, 201, 201, 201, 201, 'too_many']);
  });

  it('send their alerts, also when nobody touches the account', async () => {
    const events = ['grant.used', 'grant.expiring', 'member.used', 'balance.depleted'];
    await ledger.api.post('/v1/webhooks').send({ url: receiver.url, events }).expect(201);
    const pool = await openAccount(ledger, {
      kind: 'organization',
      alerts: { used_percents: [50], days_before_expiry: 2 },
    });
    const member = await openAccount(ledger);
    await put(`accounts/${pool.id}/members/${member.id}`, { monthly_limit: 120 }).expect(200);
    const { id: grant_id, expires_at } = await pool.book('topups', {
      amount: 100,
      name: 'Trial',
      expires_at: inDays(3),
    });
    await pool.book('consumptions', { amount: 60, member: member.id });
    await pass(4);

    const own = { account_id: pool.id, external_id: pool.name };
    const grant = { ...own, grant_id, name: 'Trial', category: 'purchased', remaining: 40 };
    await eventually(() =>
      expect(Object.fromEntries(receiver.received().map(({ body }) => [body.type, body.data]))).toEqual({
        'grant.used': { ...grant, percent: 50, amount: 100 },
        'member.used': { ...own, member_id: member.id, percent: 50, limit: 120, used: 60 },
        'grant.expiring': { ...grant, expires_at },
        'balance.depleted': { ...own, balance: 0 },
      }),
    );
  });
});

describe('a price', () => {
  it('shows its tiers, and its percents as strings', async () => {
    const rates = { input_tokens: { credits: 1, per: 1 } };
    const tiers = [{ above_input_tokens: 10, rates }];
    await put('prices/long', { rates, tiers, markup_percent: '12.50' }).expect(200, {
      ...{ name: 'long', version: 1, rates, tiers, markup_percent: '12.5' },
    });
    expect((await (await openAccount(ledger)).patch({ discount_percent: 10 })).body.discount_percent).toBe('10');

    for (const markup_percent of [1.5, -1, '0.00001', 10_001, '']) {
      await put('prices/long', { rates, markup_percent }).expect(invalid('markup_percent'));
    }
    for (const bad of [tiers[0], [1], [...tiers, ...tiers]])
      await put('prices/long', { rates, tiers: bad }).expect(invalid('tiers'));
    await put('prices/long', { rates, tiers: [{ rates }] }).expect(invalid('tiers.0.above_input_tokens'));
  });

  it('takes cache writes as a field or as a quantity, but not as both', async () => {
    const account = await openAccount(ledger, { credits: 100 });
    await put('prices/writes', { rates: { cache_write_tokens: { credits: 3 } } }).expect(200);
    const [asField, asQuantity] = [
      { input_tokens: 2, cache_write_tokens: 2 },
      { quantities: { cache_write_tokens: 2 } },
    ];
    for (const counts of [asField, asQuantity]) {
      expect((await account.book('consumptions', { price: 'writes', ...counts })).cost).toBe('6');
    }
    await account
      .post('consumptions', { price: 'writes', ...asField, ...asQuantity })
      .expect(invalid('cache_write_tokens'));
  });

  it('never shows a bound key its base cost, nor lets it name a version', async () => {
    const account = await openAccount(ledger, { credits: 1000 });
    const { api } = await createKey(ledger, ['credits:read', 'credits:consume'], { account: account.id });
    const call = { price: 'chat', output_tokens: 4 };
    const entry = await account.book('consumptions', { ...call, price_version: 1 });
    expect(entry).toMatchObject({ cost: '10', base_cost: '8' });

    const post = async (route: string, body: object) => (await api.post(`${account.path}/${route}`).send(body)).body;
    const seen = [
      await post('consumptions', call),
      await post(`holds/${(await post('holds', call)).id}/capture`, call),
      (await inOneBatch(ledger, account, [{ type: 'consume', ...call }], api))[0].entry,
      (await postCloudEvent(ledger, account, call, api)).body,
      (await api.get(`${account.path}/entries/${entry.id}`)).body,
      ...(await api.get(`${account.path}/entries?type=consume`)).body.data,
    ];
    expect(seen).toEqual(Array(10).fill(expect.objectContaining({ cost: '10', base_cost: null })));
    expect(await post('consumptions', { ...call, price_version: 1 })).toMatchObject({ code: 'forbidden' });
    await account.post('consumptions', { amount: 1, price_version: 1 }).expect(invalid('price_version'));
  });
});

describe('a hold that bills', () => {
  it('is changed by its owner alone, is captured when it lapses, and then says what that cost', async () => {
    const account = await openAccount(ledger, { credits: 1000 });
    const terms = { price: 'chat', output_tokens: 40, labels: { feature: 'chat' } };
    const { id } = (await account.post('holds', terms, 'job').expect(201)).body;
    const change = (body: object, api = ledger.api) => api.patch(`${account.path}/holds/${id}`).send(body);

    await change({}, (await createKey(ledger, ['credits:consume'], { account: account.id })).api).expect(403);
    await change({ so_far: { amount: 1, output_tokens: 1 } }).expect(invalid('so_far.output_tokens'));
    expect((await change({ so_far: { amount: 500 } })).body.so_far).toEqual({ amount: 100, cost: null });
    expect((await change({ so_far: null })).body.so_far).toBeNull();
    await change({ so_far: { output_tokens: 3 } }).expect(200);
    expect((await change({ amount: 200 })).body).toMatchObject({ amount: 200, so_far: { amount: null, cost: '7.5' } });

    await pass(1);
    const entry = (await account.entries()).at(-1);
    expect(entry).toMatchObject({ delta: -7, base_cost: '6', actor: 'system', estimated: true, labels: terms.labels });
    expect((await account.read('holds')).data).toMatchObject([{ status: 'captured', entry_id: entry.id }]);
    await change({}).expect(problem(409, 'hold_closed', { lapsed: { entry_id: entry.id, cost: '7.5' } }));
    await account.post('holds', terms, 'job').expect('hold-status', 'captured').expect('hold-lapsed', 'true');
  });
});
