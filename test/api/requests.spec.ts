import { randomUUID } from 'node:crypto';
import { type Ledger, startLedger } from '../support';
import { invalid, openAccount, problem, type TestAccount } from './calls';

let ledger: Ledger;
let account: TestAccount;

beforeAll(async () => {
  ledger = await startLedger({ env: { LOG_LEVEL: 'debug' } });
  account = await openAccount(ledger, { credits: 1_000_000 });
});
afterAll(() => ledger.stop());

const consume = (body: string | Buffer, type = 'application/json') =>
  ledger.api
    .post(`${account.path}/consumptions`)
    .set('Content-Type', type)
    .serialize((raw) => raw)
    .send(body);

describe('amounts', () => {
  it.each([
    '-5',
    '1.5',
    '"5"',
    '9007199254740993',
    '1000000000000001',
    '1.0000000000000000001',
    '999999999999999.99',
    '1e-400',
    '1e400',
    'true',
    'null',
    '[5]',
  ])('refuses %s, and nothing is minted or rounded', async (amount) => {
    const before = await account.history();
    for (const route of ['consumptions', 'topups', 'holds', 'refunds', 'expiries']) {
      await ledger.api
        .post(`${account.path}/${route}`)
        .type('json')
        .send(`{"amount":${amount}}`)
        .expect(invalid('amount'));
    }
    expect(await account.history()).toEqual(before);
  });

  it('refuses an amount that is given twice, alone, in a batch and in a CloudEvent', async () => {
    const before = await account.balance();
    const [once, twice] = ['"amount": 1', '"amount": 1, "amount": 700'];
    const post = (path: string, type: string, body: string) =>
      ledger.api.post(path).type(`application/${type}`).send(body);
    const item = (fields: string) =>
      `{"type": "consume", "account": "${account.id}", "idempotency_key": "${randomUUID()}", ${fields}}`;
    const event = (data: string) =>
      `{"specversion": "1.0", "id": "${randomUUID()}", "source": "/", "type": "usage", "subject": "${account.id}", ${data}}`;

    await consume(`{${twice}}`).expect(invalid('amount'));
    await post('/v1/events', 'cloudevents+json', event(`"data": {${twice}}`)).expect(invalid('data.amount'));
    await post('/v1/events', 'cloudevents+json', event(`"data_base64": "${btoa(`{${twice}}`)}"`)).expect(
      invalid('amount'),
    );
    const batches = [
      post('/v1/batch', 'json', `{"items": [${item(twice)}, ${item(once)}]}`),
      post('/v1/events', 'cloudevents-batch+json', `[${event(`"data": {${twice}}`)}, ${event(`"data": {${once}}`)}]`),
    ];
    for (const batch of batches) expect((await batch).body.results).toMatchObject([{ status: 400 }, { status: 201 }]);
    expect(await account.balance()).toBe(before - 2);
  });

  it('takes a body that says it is not compressed, in any case', async () => {
    for (const coding of ['Identity', 'identity, IDENTITY', ''])
      await consume('{"amount": 0}').set('Content-Encoding', coding).expect(201);
    await consume('{"amount": 0}').set('Content-Encoding', 'identity, gzip').expect(invalid('Content-Encoding'));
  });

  it('takes a payment in a new currency, and in a withdrawn one', async () => {
    for (const currency of ['XCG', 'ANG']) {
      const paid = { amount: 100, currency };
      expect(await account.book('topups', { amount: 1, paid })).toMatchObject({ paid });
    }
  });

  it('allows 0 for a consumption alone', async () => {
    expect(await account.book('consumptions', { amount: 0 })).toMatchObject({ delta: 0 });
    await account.post('topups', { amount: 0 }).expect(invalid('amount'));
    await account.post('holds', { amount: 0 }).expect(invalid('amount'));
    await account.post('adjustments', { delta: 0, reason: 'none' }).expect(invalid('delta'));
  });

  it('keeps a balance within what a double holds exactly', async () => {
    const rich = await openAccount(ledger);
    for (let count = 0; count < 9; count++) await rich.book('topups', { amount: 1e15 });
    await rich.book('topups', { amount: Number.MAX_SAFE_INTEGER - 9e15 });
    await rich.post('topups', { amount: 1 }).expect(problem(409, 'balance_limit'));
    expect(await rich.balance()).toBe(Number.MAX_SAFE_INTEGER);
  });

  it('writes a sum past 2^53 with all its digits', async () => {
    const busy = await openAccount(ledger);
    for (const amount of [...Array(10).fill(1e15), 1]) {
      await busy.book('topups', { amount });
      await busy.book('consumptions', { amount });
    }
    expect((await ledger.api.get(`${busy.path}/balance`)).text).toContain('"used":10000000000000001');
  });
});

describe('bodies', () => {
  it.each([
    ['broken JSON', '{"amount":'],
    ['a list', '[]'],
    ['null', 'null'],
    ['bytes that are not UTF-8', Buffer.from('{"amount":1,"reason":"\xff"}', 'latin1')],
    ['deep nesting', `{"amount":1,"metadata":${'['.repeat(400_000)}${']'.repeat(400_000)}}`],
  ])('refuses %s', (_, body) => consume(body).expect(invalid('body')));

  it.each(['text/plain', 'application/x-www-form-urlencoded', 'nonsense'])('refuses the content type %s', (type) =>
    consume('{"amount":1}', type).expect(invalid('Content-Type')),
  );

  it('names every bad and unknown field at once', () =>
    account.post('topups', { colour: 'red', category: 'found' }).expect(invalid('colour', 'amount', 'category')));

  it('names a nested field by its path', () =>
    ledger.api
      .patch(account.path)
      .send({ auto_replenish: { threshold: 1, amount: -1, often: true } })
      .expect(invalid('auto_replenish.often', 'auto_replenish.amount')));

  it.each(['__proto__', 'constructor', 'crossCheck'])('takes %s for an unknown field', (name) =>
    consume(`{"amount":1,"${name}":{}}`).expect(invalid(name)),
  );

  it('keeps a metadata key named constructor as text, and refuses __proto__', async () => {
    const { id } = await account.book('consumptions', { amount: 1, metadata: { constructor: 'x', toJSON: 'y' } });
    expect(Object.entries((await account.read(`entries/${id}`)).metadata).sort()).toEqual([
      ['constructor', 'x'],
      ['toJSON', 'y'],
    ]);
    await consume('{"amount":1,"metadata":{"__proto__":"x"}}').expect(invalid('metadata'));
  });

  it('refuses a body past 1 MiB, and takes one of exactly that size', async () => {
    await consume('{"amount":1}'.padEnd(2 ** 20)).expect(201);
    await consume('{"amount":1}'.padEnd(2 ** 20 + 1)).expect(problem(413, 'too_large'));
  });

  it('takes null for a field left out, and answers null for it', async () => {
    const entry = await account.book('consumptions', { amount: 1, model: null, metadata: null, occurred_at: null });
    expect(entry).toMatchObject({ model: null, reason: null, idempotency_key: null, occurred_at: entry.recorded_at });
    expect(entry.metadata).toEqual({});
  });
});

describe('text', () => {
  it.each(['a\0b', 'a\ud800b', '\udc00'])('refuses %j wherever it is', async (text) => {
    await account.post('consumptions', { amount: 1, reason: text }).expect(invalid('reason'));
    await account.post('consumptions', { amount: 1, metadata: { key: text } }).expect(invalid('metadata'));
    await account.post('consumptions', { amount: 1, metadata: { [text]: 'value' } }).expect(invalid('metadata'));
    await ledger.api.post('/v1/accounts').send({ external_id: text }).expect(invalid('external_id'));
  });

  it.each(['%00', '%ff', '%ED%A0%80', '%'])('refuses %s in a path or a query', async (escape) => {
    await ledger.api.get(`/v1/accounts/a${escape}`).expect(invalid('url'));
    await ledger.api.get(`/v1/accounts?q=a${escape}`).expect(invalid('url'));
  });

  it('refuses a header that is not UTF-8', () =>
    account
      .post('consumptions', undefined, 'caf\xe9')
      .send({ amount: 1 })
      .serialize((body) => Buffer.from(JSON.stringify(body)) as any)
      .expect(invalid('Idempotency-Key')));

  it.each([
    ['model', 255],
    ['reason', 1000],
    ['description', 1000],
  ])('counts the length of %s in characters', async (field, limit) => {
    const text = '😀'.repeat(limit);
    expect(await account.book('consumptions', { amount: 0, [field]: text })).toMatchObject({ [field]: text });
    await account.post('consumptions', { amount: 0, [field]: 'x'.repeat(limit + 1) }).expect(invalid(field));
  });

  it('holds metadata to 50 text values of 500 characters', async () => {
    const full = Object.fromEntries(Array.from({ length: 50 }, (_, index) => [`key${index}`, 'é'.repeat(500)]));
    expect((await account.book('consumptions', { amount: 0, metadata: full })).metadata).toEqual(full);
    for (const metadata of [{ ...full, more: '' }, { key: 'x'.repeat(501) }, { key: 1 }, { key: {} }, ['x'], 'x']) {
      await account.post('consumptions', { amount: 0, metadata }).expect(invalid('metadata'));
    }
  });

  it.each(['😀'.repeat(255), 'a/b?c#d%20 e;f', "'; DROP TABLE events; --"])(
    'finds an account by any name',
    async (name) => {
      const { id } = await openAccount(ledger, { external_id: name });
      const { body } = await ledger.api.get(`/v1/accounts/${encodeURIComponent(name)}`).expect(200);
      expect(body).toMatchObject({ id, external_id: name });
    },
  );
});

describe('times', () => {
  it('answers in UTC with milliseconds', async () => {
    const entry = await account.book('consumptions', { amount: 0, occurred_at: '0001-01-01T05:30:00.1239+05:30' });
    expect(entry.occurred_at).toBe('0001-01-01T00:00:00.123Z');
    expect(await account.read(`entries/${entry.id}`)).toEqual(entry);
  });

  it.each(['2020-02-30T00:00:00Z', '2020-01-01', '2020-01-01T00:00:00', 1_600_000_000])('refuses %j', (occurred_at) =>
    account.post('consumptions', { amount: 0, occurred_at }).expect(invalid('occurred_at')),
  );
});

describe('queries', () => {
  it.each([
    ['limit=0', 'limit'],
    ['limit=1001', 'limit'],
    ['limit=1.5', 'limit'],
    ['limit=', 'limit'],
    ['limit=1&limit=2', 'limit'],
    ['order=up', 'order'],
    ['from=yesterday', 'from'],
    ['from=2020-01-02&to=2020-01-01', 'from'],
  ])('refuses %s', (query, field) => ledger.api.get(`${account.path}/entries?${query}`).expect(invalid(field)));

  it.each(['nonsense', 'e30', 'W10', 'WyJ4Il0'])('refuses the cursor %s on every list', async (cursor) => {
    const under = ['entries', 'grants', 'holds', 'members'].map((list) => `${account.path}/${list}`);
    for (const path of [...under, '/v1/accounts', '/v1/keys']) {
      await ledger.api.get(path).query({ cursor }).expect(invalid('cursor'));
    }
  });
});

describe('routes', () => {
  it('answers an unknown route or method with a problem', async () => {
    await ledger.api.get('/v1/nothing').expect(problem(404, 'not_found'));
    await ledger.api.delete(account.path).expect(problem(404, 'not_found'));
  });

  it('answers 404 for an unknown account, and for an id that is no UUID', async () => {
    await ledger.api.get(`/v1/accounts/${randomUUID()}/balance`).expect(problem(404, 'not_found'));
    await ledger.api.post('/v1/accounts/nobody/topups').send({ amount: 1 }).expect(problem(404, 'not_found'));
    await ledger.api.get(`${account.path}/entries/7`).expect(problem(404, 'not_found'));
  });

  it('has no clock to set outside a sandbox', async () => {
    await ledger.api.put('/v1/sandbox/clock').send({ now: '2100-01-01T00:00:00Z' }).expect(problem(404, 'not_found'));
    await ledger.api.put('/v1/sandbox/clock').expect(problem(404, 'not_found'));
  });

  it.each([
    ['/health/live', { status: 'ok' }],
    ['/health/ready', { status: 'ok', upgrading: false }],
  ])('answers %s without a key', (path, answer) => ledger.as().get(path).expect(200, answer));
});

describe('request ids and the log', () => {
  const idOf = async (given: string) =>
    (await ledger.api.get('/nothing').set('x-request-id', given)).get('x-request-id');

  it("keeps a caller's id only if it is tame", async () => {
    expect(await idOf('trace-1:a.b')).toBe('trace-1:a.b');
    for (const wild of ['<b>', 'a b', 'x'.repeat(129), ledger.adminKey])
      expect(await idOf(wild)).toMatch(/^[0-9a-f-]{36}$/);
  });

  it('logs each request under its id, and never a secret', async () => {
    const { body: key } = await ledger.api.post('/v1/keys').send({ name: 'logged', scopes: ['admin'] });
    await ledger.as(key.secret).delete(`/v1/keys/${key.secret}?key=${key.secret}`).set('x-request-id', 'find-me');
    await ledger.api.get('/health/ready');

    const line = ledger
      .output()
      .split('\n')
      .find((text) => text.includes('find-me'));
    expect(JSON.parse(line!)).toMatchObject({ level: 'debug', route: '/v1/keys/:id', status: 404, key_id: key.id });
    expect(ledger.output()).not.toContain(key.secret);
    expect(ledger.output()).not.toContain(ledger.adminKey);
  });
});
