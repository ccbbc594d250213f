import { CloudEvent, HTTP, type Message } from 'cloudevents';
import { randomUUID } from 'node:crypto';
import { type Ledger, startLedger } from '../support';
import { createKey, invalid, openAccount, problem, tally, type TestAccount } from './calls';

let ledger: Ledger;
let account: TestAccount;

beforeAll(async () => {
  ledger = await startLedger();
});
beforeEach(async () => {
  account = await openAccount(ledger, { credits: 100 });
});
afterAll(() => ledger.stop());

const statuses = ({ results }: any) => results.map(({ status }: any) => status);

describe('a batch', () => {
  const item = (type: string, fields: object) => ({
    type,
    account: account.name,
    idempotency_key: randomUUID(),
    ...fields,
  });
  const post = (items: unknown, api = ledger.api) => api.post('/v1/batch').send({ items });

  it("applies one account's items in order, of every type", async () => {
    const { body } = await post([
      item('consume', { amount: 150 }),
      item('topup', { amount: 50, account: account.id }),
      item('consume', { amount: 150 }),
      item('refund', { amount: 10 }),
      item('adjustment', { delta: -3, reason: 'mistake' }),
      item('expiry', { amount: 7 }),
    ]).expect(200);

    const [refused, ...booked] = body.results;
    expect(refused).toMatchObject({
      status: 402,
      error: { code: 'insufficient_credits', available: 100, required: 150 },
    });
    expect(booked).toEqual(
      (await account.entries()).slice(1).map((entry) => ({ status: 201, replayed: false, entry })),
    );
    expect(await account.balance()).toBe(0);
  });

  it('lets each item stand alone, however malformed its neighbours are', async () => {
    const malformed = [
      null,
      'consume',
      [],
      item('hold', { amount: 1 }),
      item('constructor', { amount: 1 }),
      item('consume', { amount: 'FRACTION' }),
      item('consume', { amount: 1, idempotency_key: undefined }),
      item('consume', { amount: 1, account: 7 }),
      item('consume', { amount: 1, account: 'a\0' }),
      item('consume', { amount: 1, reason: '\ud800' }),
      item('consume', { amount: 1, delta: 1 }),
      item('refund', {}),
    ];
    const items = [...malformed, item('consume', { amount: 1, account: 'nobody' }), item('consume', { amount: 1 })];
    const text = JSON.stringify({ items }).replace('"FRACTION"', '1.0000000000000000001');
    const { body } = await ledger.api.post('/v1/batch').type('json').send(text).expect(200);

    expect(statuses(body)).toEqual([...malformed.map(() => 400), 404, 201]);
    expect(body.results[5].error).toMatchObject({ code: 'validation_failed', errors: [{ field: 'amount' }] });
    expect(await account.balance()).toBe(99);
  });

  it("refuses just the items beyond the key's scope or reach", async () => {
    const other = await openAccount(ledger, { credits: 100 });
    const { api } = await createKey(ledger, ['credits:consume'], { account: account.id });
    const items = [
      item('topup', { amount: 1 }),
      item('consume', { amount: 1, account: other.id }),
      item('consume', { amount: 1, account: 'nobody' }),
      item('consume', { amount: 1 }),
    ];
    const { body } = await post(items, api).expect(200);
    expect(statuses(body)).toEqual([403, 403, 403, 201]);
    expect(body.results[1]).toEqual(body.results[2]);

    const reader = await createKey(ledger, ['audit']);
    expect(statuses((await post(items, reader.api)).body)).toEqual([403, 403, 403, 403]);
  });

  it('shares idempotency keys with commands sent alone, in any script', async () => {
    const key = 'zahlung-ü-😀';
    const alone = await fetch(`${ledger.url}${account.path}/consumptions`, {
      method: 'POST',
      headers: { 'x-api-key': ledger.adminKey, 'idempotency-key': Buffer.from(key).toString('latin1') },
      body: Buffer.from('{"amount":10}'),
    });
    const twice = item('consume', { amount: 5 });
    const { body } = await post([
      item('consume', { amount: 10, idempotency_key: key }),
      item('consume', { amount: 11, idempotency_key: key }),
      twice,
      twice,
    ]).expect(200);

    expect(body.results[0]).toEqual({ status: 201, replayed: true, entry: await alone.json() });
    expect(body.results.slice(1)).toMatchObject([{ status: 422 }, { replayed: false }, { replayed: true }]);
    expect(await account.balance()).toBe(85);
  });

  it('answers with ids alone when asked to', async () => {
    const { body } = await post([item('consume', { amount: 1 })])
      .set('Prefer', 'wait=5, return=minimal')
      .expect(200);
    expect(body).toEqual({ results: [{ status: 201, replayed: false, id: (await account.entries())[1].id }] });
  });

  it('takes 1,000 items of more than 1 MiB together, and no more', async () => {
    const items = Array.from({ length: 1001 }, () => item('consume', { amount: 0, description: 'x'.repeat(1000) }));
    await post(items).expect(problem(413, 'too_large'));
    expect(await account.history()).toEqual(['topup 100']);
    expect(tally((await post(items.slice(1)).set('Prefer', 'return=minimal').expect(200)).body.results)).toEqual({
      201: 1000,
    });
  });

  it('needs a list of items, which may be empty', async () => {
    await post(undefined).expect(invalid('items'));
    await post({}).expect(invalid('items'));
    await post([]).expect(200, { results: [] });
  });
});

describe('CloudEvents', () => {
  const BATCH = 'application/cloudevents-batch+json';
  const event = (attributes: object = {}) =>
    new CloudEvent({
      type: 'com.example.usage',
      source: '/gateway',
      subject: account.name,
      time: '2020-05-02T08:54:55.020Z',
      traceparent: 'an-extension',
      data: { amount: 10, model: 'Smart', source: 'web' },
      ...attributes,
    });
  const send = ({ headers, body }: Message, api = ledger.api) =>
    api
      .post('/v1/events')
      .set(headers as Record<string, string>)
      .send(body as string);
  const sendBatch = (events: unknown) => send({ headers: { 'content-type': BATCH }, body: JSON.stringify(events) });

  it.each(['structured', 'binary'] as const)('books an event in %s mode as a consumption', async (mode) => {
    const { body } = await send(HTTP[mode](event())).expect(201);
    expect(body).toMatchObject({
      account_id: account.id,
      type: 'consume',
      delta: -10,
      model: 'Smart',
      source: 'web',
      occurred_at: '2020-05-02T08:54:55.020Z',
    });
  });

  it('books an event once, in whatever modes it is delivered', async () => {
    const once = event({ id: '100% sure' });
    const { body: entry } = await send(HTTP.structured(once)).expect(201);
    await send(HTTP.binary(once)).expect(201, entry).expect('Idempotent-Replayed', 'true');
    await send(HTTP.binary(once)).set('ce-id', '100%25%20sure').expect(201, entry);
    await sendBatch([once]).expect(200, { results: [{ status: 201, replayed: true, entry }] });
    await send(HTTP.structured(once.cloneWith({ data: { amount: 11 } }))).expect(
      problem(422, 'idempotency_key_reused'),
    );
    expect(await account.balance()).toBe(90);
  });

  it('tells events apart by source and id together', async () => {
    const events = [
      event({ source: '/a', id: 'b/c' }),
      event({ source: '/a/b', id: 'c' }),
      event({ source: '/a', id: 'c' }),
    ];
    await sendBatch(events).expect(200);
    expect(await account.balance()).toBe(70);
  });

  it('reads data that was sent as bytes', async () => {
    const bytes = event({ datacontenttype: 'application/json', data: Buffer.from('{"amount":3}') });
    expect((await send(HTTP.structured(bytes)).expect(201)).body.delta).toBe(-3);
  });

  it('lets each event of a batch stand alone', async () => {
    const events = [event({ data: { amount: 101 } }), event({ subject: 'nobody' }), { specversion: '0.3' }, 7, event()];
    expect(statuses((await sendBatch(events).expect(200)).body)).toEqual([402, 404, 400, 400, 201]);
  });

  describe('for a broker that reads only the status', () => {
    const deliver = (message: Message) => send(message).query({ reply: 'none' });
    const deliverAll = (events: unknown) => sendBatch(events).query({ reply: 'none' });

    it('answers 204 with no body once every event is in, also the second time', async () => {
      const [first, second, third] = [event(), event(), event()];
      await deliver(HTTP.binary(first)).expect(204, '');
      await deliver(HTTP.structured(second)).expect(204, '');
      await deliverAll([first, second, third]).expect(204, '');
      expect(await account.balance()).toBe(70);
    });

    it('answers the first refusal, and books the rest', async () => {
      const tooDear = event({ data: { amount: 101 } });
      await deliver(HTTP.structured(tooDear)).expect(problem(402, 'insufficient_credits'));
      await deliverAll([event(), tooDear, event({ subject: 'nobody' }), event()]).expect(
        problem(402, 'insufficient_credits', { available: 90, required: 101 }),
      );
      await deliverAll([event({ subject: undefined })]).expect(invalid('subject'));
      expect(await account.balance()).toBe(80);
    });

    it('answers 503 while any event may still get in, even after a refusal', async () => {
      const damaged = await openAccount(ledger, { credits: 100 });
      const shift = (by: number) =>
        ledger.sql('UPDATE wallets SET balance = balance + $2 WHERE account_id = $1', [damaged.id, by]);
      const events = [event({ subject: 'nobody' }), event(), event({ subject: damaged.id })];
      await shift(1);
      await deliverAll(events).expect(problem(503, 'unavailable')).expect('Retry-After', '1');
      await shift(-1);
      await deliverAll(events).expect(problem(404, 'not_found'));
      expect([await account.balance(), await damaged.balance()]).toEqual([90, 90]);
    });

    it('refuses any other kind of reply', () => sendBatch([]).query({ reply: 'some' }).expect(invalid('reply')));
  });

  it('names what is wrong with an event', async () => {
    await send(HTTP.structured(event({ subject: undefined }))).expect(invalid('subject'));
    await send(HTTP.binary(event({ data: { amount: -1 } }))).expect(invalid('data.amount'));
    const twoTimes = event({ data: { amount: 1, occurred_at: '2019-01-01T00:00:00Z' } });
    await send(HTTP.structured(twoTimes)).expect(invalid('data.occurred_at'));
    await ledger.api.post('/v1/events').send({ amount: 1 }).expect(invalid('ce-specversion'));
    await sendBatch(event()).expect(invalid('body'));
  });

  it('gives one event the size of a body, and many the size of a batch', async () => {
    const large = event({ padding: 'x'.repeat(2 ** 20) });
    await send(HTTP.structured(large)).expect(problem(413, 'too_large'));
    expect(statuses((await sendBatch([large]).expect(200)).body)).toEqual([201]);
    await sendBatch(Array(1001).fill(event())).expect(problem(413, 'too_large'));
  });

  it("keeps a bound key to its own account's events", async () => {
    const { api } = await createKey(ledger, ['credits:consume'], { account: (await openAccount(ledger)).id });
    await send(HTTP.binary(event()), api).expect(problem(403, 'forbidden'));
  });
});
