import { randomUUID } from 'node:crypto';
import { type Ledger, startLedger } from '../support';
import { atOnce, invalid, openAccount, problem, readAllPages, tally } from './calls';

const NOW = '2026-05-02T12:00:00.000Z';

let ledger: Ledger;
let replicas: Ledger[];

beforeAll(async () => {
  ledger = await startLedger({ sandbox: true });
  replicas = [ledger, await ledger.replica()];
  await ledger.setClock(NOW);
});
afterAll(() => ledger.stop());

const either = (index: number) => replicas[index % 2]!.api;

describe('entries', () => {
  it('answers a consumption with its whole entry, and reads the same back', async () => {
    const account = await openAccount(ledger, { credits: 5000 });
    const fields = {
      asset_id: randomUUID(),
      agent_id: 'a1',
      agent_name: 'Scout',
      agent_type: 'subagent',
      source: 'web',
      provider: 'acme',
      model: 'Smart',
      conversation_id: 'c1',
      description: 'A summary',
      input_tokens: 10,
      cached_input_tokens: 0,
      output_tokens: 30,
      tool_call_count: 2,
      reason: 'work',
      metadata: { job: '41' },
    };
    const { body } = await account.post('consumptions', { amount: 1800, ...fields }, 'job-41').expect(201);

    expect(body).toEqual({
      ...fields,
      base_cost: null,
      cache_write_tokens: null,
      cache_write_1h_tokens: null,
      estimated: null,
      labels: null,
      id: expect.stringMatching(/^[0-9a-f]{8}-[0-9a-f]{4}-7/),
      account_id: account.id,
      sequence: 2,
      type: 'consume',
      delta: -1800,
      balance_after: 3200,
      postings: [
        { ledger_account: `wallet:${account.id}`, side: 'debit', amount: 1800 },
        { ledger_account: 'consumed', side: 'credit', amount: 1800 },
      ],
      occurred_at: NOW,
      recorded_at: NOW,
      actor: expect.any(String),
      idempotency_key: 'job-41',
      member_id: null,
      hold_id: null,
      cost: null,
      price: null,
      price_version: null,
      quantities: null,
      overdraw: null,
      settled: null,
      settled_amount: null,
    });
    await either(1).get(`${account.path}/entries/${body.id}`).expect(200, body);
  });

  it.each([
    ['topups', { amount: 5 }, 'issued:purchased', 'wallet'],
    ['topups', { amount: 5, category: 'promotional' }, 'issued:promotional', 'wallet'],
    ['refunds', { amount: 5 }, 'refunded', 'wallet'],
    ['adjustments', { delta: 5, reason: 'goodwill' }, 'adjustments', 'wallet'],
    ['adjustments', { delta: -5, reason: 'mistake' }, 'wallet', 'adjustments'],
    ['expiries', { amount: 5 }, 'wallet', 'expired'],
  ])('books %s %j from %s to %s', async (route, command, debit, credit) => {
    const account = await openAccount(ledger, { credits: 10 });
    const named = (name: string) => name.replace('wallet', `wallet:${account.id}`);
    expect(await account.book(route, command)).toMatchObject({
      balance_after: credit === 'wallet' ? 15 : 5,
      postings: [
        { ledger_account: named(debit), side: 'debit', amount: 5 },
        { ledger_account: named(credit), side: 'credit', amount: 5 },
      ],
    });
  });

  it.each([
    ['refunds', {}, 'amount'],
    ['expiries', { reason: 'none' }, 'amount'],
    ['adjustments', { delta: 5 }, 'reason'],
    ['topups', { amount: 5, category: 'plan' }, 'category'],
    ['topups', { amount: 5, priority: 101 }, 'priority'],
    ['topups', { amount: 5, expires_at: NOW }, 'expires_at'],
    ['consumptions', { amount: 0, occurred_at: '2026-05-02T12:05:00.001Z' }, 'occurred_at'],
  ])('refuses %s %j', async (route, command, field) => {
    const account = await openAccount(ledger);
    await account.post(route, command).expect(invalid(field));
    expect(await account.entries()).toEqual([]);
  });

  it('gives the last credit to one of twenty callers, over two replicas', async () => {
    const account = await openAccount(ledger, { credits: 1 });
    const answers = await atOnce(20, (index) => either(index).post(`${account.path}/consumptions`).send({ amount: 1 }));
    expect(tally(answers)).toEqual({ 201: 1, 402: 19 });
    expect(await account.balance()).toBe(0);
  });

  it('spends into the overdraft and no further, but never refuses a free call', async () => {
    const account = await openAccount(ledger, { credits: 10, overdraft_limit: 5 });
    await account.post('consumptions', { amount: 16 }).expect(problem(402, 'insufficient_credits', { required: 16 }));
    await account.book('consumptions', { amount: 15 });
    await account.post('adjustments', { delta: -1, reason: 'more' }).expect(problem(402, 'insufficient_credits'));
    expect(await account.book('consumptions', { amount: 0 })).toMatchObject({ balance_after: -5 });
  });

  it('burns promotional credits that expire before purchased ones that do not', async () => {
    const account = await openAccount(ledger, { credits: 100 });
    const promotion = await account.book('topups', {
      amount: 50,
      category: 'promotional',
      expires_at: '2027-01-01T00:00:00Z',
    });
    await account.book('consumptions', { amount: 30 });
    expect(await readAllPages(ledger, `${account.path}/grants`, { limit: 1 })).toMatchObject([
      { id: promotion.id, category: 'promotional', amount: 50, remaining: 20, held: 0, priority: 50, created_at: NOW },
      { category: 'purchased', remaining: 100, expires_at: null },
    ]);
  });

  it('never refunds more than a consumption took', async () => {
    const account = await openAccount(ledger, { credits: 200 });
    const exceeds = problem(409, 'refund_exceeds_consumption');
    const whole = await account.book('consumptions', { amount: 100 });
    await account.book('refunds', { entry_id: whole.id });
    await account.post('refunds', { entry_id: whole.id }).expect(exceeds);

    const parts = await account.book('consumptions', { amount: 100 });
    await account.book('refunds', { entry_id: parts.id, amount: 60 });
    await account.post('refunds', { entry_id: parts.id, amount: 60 }).expect(exceeds);
    expect(await account.book('refunds', { entry_id: parts.id, amount: 40 })).toMatchObject({ balance_after: 200 });
  });

  it('expires no more than there is', async () => {
    const account = await openAccount(ledger);
    const grant = await account.book('topups', { amount: 10 });
    await account.post('expiries', { amount: 11 }).expect(problem(409, 'nothing_to_expire'));
    expect(await account.book('expiries', { grant_id: grant.id })).toMatchObject({ delta: -10, grant_id: grant.id });
    await account.post('expiries', { grant_id: grant.id }).expect(problem(409, 'nothing_to_expire'));
  });

  it("does not find another account's entry, grant or hold", async () => {
    const [mine, theirs] = [await openAccount(ledger, { credits: 10 }), await openAccount(ledger)];
    const grant = await theirs.book('topups', { amount: 10 });
    const consumption = await theirs.book('consumptions', { amount: 1 });
    const hold = await theirs.book('holds', { amount: 1 });
    const missing = problem(404, 'not_found');

    await ledger.api.get(`${mine.path}/entries/${consumption.id}`).expect(missing);
    await ledger.api.get(`${mine.path}/holds/${hold.id}`).expect(missing);
    await mine.post('refunds', { entry_id: consumption.id }).expect(missing);
    await mine.post('expiries', { grant_id: grant.id }).expect(missing);
    await mine.post(`holds/${hold.id}/capture`).expect(missing);
    await theirs.post('refunds', { entry_id: grant.id }).expect(missing);
  });
});

describe('idempotency', () => {
  it('replays the first answer, however the command is spelled', async () => {
    const account = await openAccount(ledger, { credits: 100 });
    const command = { amount: 10, occurred_at: '2026-05-01T00:00:00Z', metadata: { a: '1', b: '2' } };
    const first = await account.post('consumptions', command, 'once').expect(201);
    expect(first.get('Idempotent-Replayed')).toBeUndefined();

    await either(1)
      .post(`/v1/accounts/${account.name}/consumptions`)
      .set('Idempotency-Key', 'once')
      .send({ metadata: { b: '2', a: '1' }, model: null, occurred_at: '2026-05-01T02:00:00.000+02:00', amount: 10 })
      .expect(201, first.body)
      .expect('Idempotent-Replayed', 'true');
    expect(await account.balance()).toBe(90);
  });

  it('refuses a key that comes back with another command', async () => {
    const account = await openAccount(ledger, { credits: 100 });
    await account.post('consumptions', { amount: 10 }, 'once').expect(201);
    await account.post('consumptions', { amount: 25 }, 'once').expect(problem(422, 'idempotency_key_reused'));
    await account.post('topups', { amount: 10 }, 'once').expect(problem(422, 'idempotency_key_reused'));
    expect(await account.balance()).toBe(90);
  });

  it('books once what arrives many times at once', async () => {
    const account = await openAccount(ledger, { credits: 100 });
    const answers = await atOnce(10, (index) =>
      either(index).post(`${account.path}/consumptions`).set('Idempotency-Key', 'once').send({ amount: 10 }),
    );
    expect(tally(answers)).toEqual({ 201: 10 });
    expect(answers.filter((answer) => !answer.get('Idempotent-Replayed'))).toHaveLength(1);
    expect(await account.history()).toEqual(['topup 100', 'consume -10']);
  });

  it("forgets a refusal, and keeps each account's keys apart", async () => {
    for (const account of [await openAccount(ledger), await openAccount(ledger)]) {
      await account.post('consumptions', { amount: 10 }, 'retry').expect(402);
      await account.book('topups', { amount: 10 });
      await account.post('consumptions', { amount: 10 }, 'retry').expect(201);
      expect(await account.balance()).toBe(0);
    }
  });

  it.each(['', 'x'.repeat(256)])('refuses an empty or overlong key', async (key) => {
    const account = await openAccount(ledger);
    await account.post('topups', { amount: 1 }, key).expect(invalid('Idempotency-Key'));
  });

  it('books an invoice once, though it is delivered three times at once with no key', async () => {
    const account = await openAccount(ledger);
    const invoice = { amount: 500, stripe_invoice_id: 'in_1' };
    const answers = await atOnce(3, (index) => either(index).post(`${account.path}/topups`).send(invoice).expect(201));
    expect(new Set(answers.map(({ body }) => body.id)).size).toBe(1);

    await account.post('topups', { ...invoice, amount: 600 }).expect(problem(409, 'invoice_conflict'));
    await account.book('topups', { ...invoice, amount: 50, category: 'promotional' });
    expect(await account.history()).toEqual(['topup 500', 'topup 50']);
  });
});

describe('history', () => {
  it('filters by type and by when entries occurred, both ends included', async () => {
    const account = await openAccount(ledger, { credits: 100 });
    for (const occurred_at of ['2026-03-31T23:59:59.999Z', '2026-04-01T00:00:00Z', '2026-04-30T23:59:59.999Z']) {
      await account.book('consumptions', { amount: 1, occurred_at });
    }
    const sequences = async (query: string) =>
      (await account.read(`entries?${query}`)).data.map((entry: any) => entry.sequence);

    expect(await sequences('')).toEqual([4, 3, 2, 1]);
    expect(await sequences('type=consume&order=asc')).toEqual([2, 3, 4]);
    expect(await sequences('from=2026-04-01&to=2026-04-30')).toEqual([4, 3]);
    expect(await sequences('to=2026-04-01T00:00:00Z')).toEqual([3, 2]);
    expect((await account.read('entries?limit=4')).next_cursor).toBeNull();
  });

  it('ends a page of large entries early, but not a page of a published API', async () => {
    const account = await openAccount(ledger);
    // In JSON each of these characters takes six bytes, so an entry has some 225 KB.
    const text = (length: number, start = '') => start.padEnd(length, '\u0001');
    const metadata = Object.fromEntries(Array.from({ length: 50 }, (_, n) => [text(255, `${n}`), text(500)]));
    await atOnce(40, () => account.book('consumptions', { amount: 0, metadata }));
    const sequences = Array.from({ length: 40 }, (_, n) => n + 1);

    for (const order of ['asc', 'desc']) {
      const list = (cursor?: string) => ledger.api.get(`${account.path}/entries`).query({ order, cursor }).expect(200);
      const first = await list();
      expect(Number(first.headers['content-length']) / 2 ** 20).toBeCloseTo(7.8, 0);
      const { body: rest } = await list(first.body.next_cursor);
      const entries = [...first.body.data, ...rest.data];
      expect(entries.map(({ sequence }) => sequence)).toEqual(order === 'asc' ? sequences : sequences.toReversed());
      expect([entries[39].metadata, rest.next_cursor]).toEqual([metadata, null]);
    }

    const published = async (route: string) =>
      (await ledger.api.get(route).query({ account_id: account.id, limit: 40, period: 'all' }).expect(200)).body;
    expect((await published('/v1/credits/history')).items).toHaveLength(40);
    expect((await published('/v1/credits/usage')).data).toHaveLength(40);
    expect((await published('/api/admins/credits/events')).events).toHaveLength(40);
  });

  it('pages 500 entries of one millisecond by 7, each once, while more arrive', async () => {
    const account = await openAccount(ledger);
    const item = (index: number) => ({ type: 'consume', account: account.id, idempotency_key: `${index}`, amount: 0 });
    const items = Array.from({ length: 500 }, (_, index) => item(index));
    await ledger.api.post('/v1/batch').send({ items }).expect(200);

    const arrive = () => account.book('consumptions', { amount: 0 });
    const seen = await readAllPages(ledger, `${account.path}/entries`, { limit: 7 }, arrive);
    expect(seen.map(({ sequence }) => sequence)).toEqual(items.map((_, index) => 500 - index));
  });
});

describe('batches over two replicas', () => {
  it('lets no deadlock reach callers who touch the same accounts in opposite order', async () => {
    const accounts = await atOnce(10, () => openAccount(ledger, { credits: 100 }));
    const answers = await atOnce(20, (round) => {
      const items = accounts.map(({ id }) => ({
        type: 'consume',
        account: id,
        idempotency_key: `${round}`,
        amount: 1,
      }));
      return either(round)
        .post('/v1/batch')
        .send({ items: round % 2 ? items.reverse() : items })
        .expect(200);
    });
    expect(tally(answers.flatMap(({ body }) => body.results))).toEqual({ 201: 200 });
    expect(await Promise.all(accounts.map(({ balance }) => balance()))).toEqual(Array(10).fill(80));
  });
});
