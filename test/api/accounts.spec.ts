import { randomUUID } from 'node:crypto';
import { type Ledger, startLedger } from '../support';
import { atOnce, invalid, openAccount, problem, readAllPages, tally } from './calls';

let ledger: Ledger;
let year = 2030;

/** Each test has a year to itself, since the clock only moves forward. */
const on = (date: string, time = '00:00:00.000') => `${year}-${date}T${time}Z`;

beforeAll(async () => {
  ledger = await startLedger({ sandbox: true });
});
beforeEach(() => {
  year++;
  return ledger.setClock(on('01-15'));
});
afterAll(() => ledger.stop());

describe('accounts', () => {
  it('opens one from nothing, with the defaults', async () => {
    const { body } = await ledger.api.post('/v1/accounts').expect(201);
    expect(body).toEqual({
      id: expect.any(String),
      external_id: null,
      kind: 'user',
      alerts: null,
      discount_percent: null,
      period_anchor: on('01-15'),
      name: null,
      email: null,
      plan: null,
      status: 'active',
      pending_plan: null,
      overdraft_limit: 0,
      daily_limit: null,
      low_balance_threshold: null,
      auto_replenish: null,
      created_at: on('01-15'),
    });
    await ledger.api.get(`/v1/accounts/${body.id}`).expect(200, body);

    const organization = await ledger.api.post('/v1/accounts').send({ kind: 'organization' }).expect(201);
    expect(organization.body.period_anchor).toBe(on('01-01'));
  });

  it('keeps ids unique, and external ids case-sensitive and unlike a UUID', async () => {
    const id = randomUUID();
    const open = (fields: object) => ledger.api.post('/v1/accounts').send(fields);
    expect((await open({ id: id.toUpperCase(), external_id: 'Ada' }).expect(201)).body.id).toBe(id);
    await open({ id }).expect(problem(409, 'account_exists'));
    await open({ external_id: 'Ada' }).expect(problem(409, 'account_exists'));
    await open({ external_id: randomUUID() }).expect(invalid('external_id'));
    expect(tally(await atOnce(5, () => open({ external_id: 'ada' })))).toEqual({ 201: 1, 409: 4 });
  });

  it('changes only the fields given, and erases with null', async () => {
    const { path } = await openAccount(ledger, { name: 'Ada', email: 'ada@example.com', overdraft_limit: 5 });
    const patch = (fields: object) => ledger.api.patch(path).send(fields);
    expect((await patch({ email: null, auto_replenish: { threshold: 1, amount: 2 } }).expect(200)).body).toMatchObject({
      name: 'Ada',
      email: null,
      overdraft_limit: 5,
      auto_replenish: { threshold: 1, amount: 2, max_per_period: 10 },
    });
    expect((await patch({ auto_replenish: null })).body).toMatchObject({ name: 'Ada', auto_replenish: null });
    await patch({ kind: 'organization', external_id: 'other' }).expect(invalid('kind', 'external_id'));
    await patch({ plan: 'unheard-of' }).expect(problem(404, 'not_found'));
  });

  it('searches names, emails and ids as plain text', async () => {
    const { id } = await openAccount(ledger, {
      external_id: 'cus_771',
      name: '100% Grace',
      email: 'hopper@example.com',
    });
    for (const q of ['grace', '%', 'HOPPER@', 'cus_77', '100% grace', 'hopper@example.com', id]) {
      expect(await readAllPages(ledger, '/v1/accounts', { q, limit: 1 })).toMatchObject([{ id }]);
    }
    for (const q of ['grace 100%', 'grace hopper', '10_% grace']) {
      expect(await readAllPages(ledger, '/v1/accounts', { q, limit: 1 })).toEqual([]);
    }
  });
});

describe('time', () => {
  it('neither spends nor shows a grant from the instant it expires', async () => {
    const [spender, reader] = [await openAccount(ledger), await openAccount(ledger)];
    for (const account of [spender, reader]) await account.book('topups', { amount: 100, expires_at: on('01-20') });
    await ledger.setClock(on('01-19', '23:59:59.999'));
    expect(await reader.balance()).toBe(100);

    await ledger.setClock(on('01-20'));
    const [, grants] = await Promise.all([
      spender
        .post('consumptions', { amount: 1 })
        .expect(problem(402, 'insufficient_credits', { available: 0, required: 1 })),
      reader.read('grants'),
    ]);
    expect(grants).toEqual({ data: [], next_cursor: null });
  });

  it('expires only what is left of a grant, at its due time', async () => {
    const account = await openAccount(ledger);
    await account.book('topups', { amount: 100, expires_at: on('01-20') });
    await account.book('topups', { amount: 50 });
    await account.book('consumptions', { amount: 70 });
    await ledger.setClock(on('06-01'));

    const expiry = { type: 'expiry', delta: -30, balance_after: 50, actor: 'system', occurred_at: on('01-20') };
    expect((await account.entries()).slice(3)).toMatchObject([expiry]);
    const as_of = on('01-19', '23:59:59.999');
    expect(await account.read(`balance?as_of=${as_of}`)).toEqual({ account_id: account.id, balance: 80, as_of });
    expect(await account.read(`balance?as_of=${on('01-20')}`)).toMatchObject({ balance: 50 });
    await ledger.api.get(`${account.path}/balance?as_of=${on('06-02')}`).expect(invalid('as_of'));
  });

  it('replays a command that the clock would now refuse', async () => {
    const account = await openAccount(ledger);
    const command = { amount: 5, expires_at: on('01-20') };
    const { body } = await account.post('topups', command, 'once').expect(201);
    await ledger.setClock(on('12-01'));
    await account.post('topups', command, 'once').expect(201, body);
  });

  it("returns to the 31st after February's short month", async () => {
    const account = await openAccount(ledger, { period_anchor: '2020-01-31T00:00:00Z' });
    const endOfFebruary = on(year % 4 === 0 ? '02-29' : '02-28');
    await ledger.setClock(on('02-01'));
    expect((await account.read('balance')).period).toEqual({ start: on('01-31'), end: endOfFebruary, used: 0 });
    await ledger.setClock(endOfFebruary);
    expect((await account.read('balance')).period).toEqual({ start: endOfFebruary, end: on('03-31'), used: 0 });
  });
});

describe('holds', () => {
  it('reserves credits, then charges the price and frees the rest', async () => {
    const account = await openAccount(ledger, { credits: 100 });
    const hold = await account.book('holds', { amount: 80 });
    expect(hold).toEqual({
      id: expect.any(String),
      account_id: account.id,
      member_id: null,
      entry_id: null,
      so_far: null,
      amount: 80,
      status: 'open',
      expires_at: on('01-15', '01:00:00.000'),
      created_at: on('01-15'),
    });
    expect(await account.read('balance')).toMatchObject({ balance: 100, held: 80, available: 20 });
    await account.post('holds', { amount: 21 }).expect(problem(402, 'insufficient_credits', { available: 20 }));
    await account.post(`holds/${hold.id}/capture`, { amount: 101 }).expect(problem(402, 'insufficient_credits'));

    const entry = await account.book(`holds/${hold.id}/capture`, { amount: 30, model: 'Smart' });
    expect(entry).toMatchObject({ type: 'consume', delta: -30, hold_id: hold.id, model: 'Smart' });
    expect(await account.read('balance')).toMatchObject({ balance: 70, held: 0, period: { used: 30 } });
    expect((await account.read('holds')).data).toEqual([{ ...hold, status: 'captured', entry_id: entry.id }]);
    expect((await account.read('holds?status=open')).data).toEqual([]);
  });

  it('lets exactly one of a capture and a release win', async () => {
    const account = await openAccount(ledger, { credits: 100 });
    const { id } = await account.book('holds', { amount: 80 });
    const [capture, release] = await Promise.all([
      account.post(`holds/${id}/capture`),
      account.post(`holds/${id}/release`),
    ]);
    expect([
      [201, 'hold_closed', 20],
      ['hold_closed', 200, 100],
    ]).toContainEqual([
      capture.body.code ?? capture.status,
      release.body.code ?? release.status,
      await account.balance(),
    ]);
  });

  it('releases with an empty body, once, and replays each step', async () => {
    const account = await openAccount(ledger, { credits: 100 });
    const { body: hold } = await account.post('holds', { amount: 80 }, 'place').expect(201);
    const release = `holds/${hold.id}/release`;
    await account.post(release, { amount: 1 }).expect(invalid('amount'));
    await account
      .post(release, undefined, 'free')
      .type('json')
      .expect(200, { ...hold, status: 'released' });

    await account.post(release, {}, 'free').expect(200).expect('Idempotent-Replayed', 'true');
    await account.post('holds', { amount: 80 }, 'place').expect(201, hold).expect('Idempotent-Replayed', 'true');
    await account.post(release).expect(problem(409, 'hold_closed'));
  });

  it('lapses, within 30 days', async () => {
    const account = await openAccount(ledger, { credits: 100 });
    await account.post('holds', { amount: 1, expires_at: on('02-14', '00:00:00.001') }).expect(invalid('expires_at'));
    const { id } = await account.book('holds', { amount: 80, expires_at: on('02-14') });
    await ledger.setClock(on('02-14'));
    expect(await account.read(`holds/${id}`)).toMatchObject({ status: 'expired' });
    await account.post(`holds/${id}/capture`).expect(problem(409, 'hold_closed'));
  });
});

describe('plans', () => {
  const putPlan = (code: string, plan: object) => ledger.api.put(`/v1/plans/${code}`).send(plan);

  it('creates, replaces and lists plans', async () => {
    await putPlan('basic', { monthly_credits: 5, name: 'Basic', is_pro: true, rollover_limit: 2 }).expect(200);
    const allotments = { monthly_credits: 0, daily_credits: 0, weekly_credits: 0, only_for: null };
    const plan = { code: 'basic', version: 2, name: null, ...allotments, is_pro: false, rollover_limit: 0 };
    await putPlan('basic', { monthly_credits: 0 }).expect(200, plan);
    await putPlan('basic', { monthly_credits: 0, is_pro: 'yes' }).expect(invalid('is_pro'));
    await putPlan('basic', {}).expect(invalid('monthly_credits'));
    expect(await readAllPages(ledger, '/v1/plans', { limit: 1 })).toContainEqual(plan);
    await ledger.api.post('/v1/accounts').send({ plan: 'unheard-of' }).expect(problem(404, 'not_found'));
  });

  it.each([
    ['plans', (n: number) => ({ monthly_credits: n })],
    ['prices', (n: number) => ({ rates: { calls: { credits: n, per: 1 } } })],
  ])('lets one of several changes to the same version of %s through', async (list, body) => {
    const put = (version: string, n = 0) => ledger.api.put(`/v1/${list}/shared`).set('If-Match', version).send(body(n));
    await put('"1"').expect(problem(412, 'version_conflict'));
    for (const version of [0, 1]) {
      const answers = await Promise.all([1, 2, 3].map((n) => put(`"${version}"`, n)));
      expect(answers.map(({ status }) => status).sort()).toEqual([200, 412, 412]);
      const winner = answers.findIndex(({ status }) => status === 200);
      expect(answers[winner]!.body).toMatchObject({ ...body(winner + 1), version: version + 1 });
      expect(await readAllPages(ledger, `/v1/${list}`, {})).toContainEqual(answers[winner]!.body);
    }
    for (const malformed of ['2', 'W/"2"', '"02"', '"1", "2"', '*']) await put(malformed).expect(invalid('If-Match'));
  });

  it('refills each month and leaves purchased credits alone', async () => {
    await putPlan('monthly', { monthly_credits: 100 }).expect(200);
    const account = await openAccount(ledger, { plan: 'monthly', credits: 500 });
    await account.book('consumptions', { amount: 40 });
    await ledger.setClock(on('02-15'));
    expect(await account.history()).toEqual(['topup 100', 'topup 500', 'consume -40', 'expiry -60', 'topup 100']);
    expect(await account.balance()).toBe(600);
  });

  it('gives an allotment once, however often the plan is switched within a period', async () => {
    await putPlan('free', { monthly_credits: 100 }).expect(200);
    await putPlan('pro', { monthly_credits: 1000 }).expect(200);
    const account = await openAccount(ledger, { plan: 'free' });
    for (const plan of ['pro', 'free', 'pro', null, 'pro'])
      await ledger.api.patch(account.path).send({ plan }).expect(200);
    expect(await account.history()).toEqual(['topup 100', 'topup 900']);
  });
});
