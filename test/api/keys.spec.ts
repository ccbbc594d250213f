import { randomUUID } from 'node:crypto';
import { eventually, type Ledger, startLedger } from '../support';
import { atOnce, createKey, invalid, openAccount, problem, readAllPages, type TestAccount } from './calls';

let ledger: Ledger;
let replica: Ledger;
let account: TestAccount;

beforeAll(async () => {
  ledger = await startLedger({ sandbox: true });
  replica = await ledger.replica();
});
afterAll(() => ledger.stop());

describe('the sandbox clock', () => {
  const set = (now: string) => ledger.api.put('/v1/sandbox/clock').send({ now });

  it('goes anywhere in the years 2 to 8999 while no account exists', async () => {
    await set('0001-12-31T23:59:59Z').expect(invalid('now'));
    await set('0002-01-01T00:00:00Z').expect(200);
    await ledger.api.get('/api/admins/credits/rollup?period=monthly').expect(200);
    await set('8999-12-31T23:59:59Z').expect(200);
    await set('2026-05-02T02:00:00+02:00').expect(200, { now: '2026-05-02T00:00:00.000Z' });
    await set('9000-01-01T00:00:00Z').expect(invalid('now'));
  });

  it('stands still at that instant on every replica', async () => {
    await replica.api.get('/v1/sandbox/clock').expect(200, { now: '2026-05-02T00:00:00.000Z' });
    account = await openAccount(replica, { credits: 1000 });
    expect(await account.entries()).toMatchObject([{ recorded_at: '2026-05-02T00:00:00.000Z' }]);
  });

  it('only moves forward after that', async () => {
    await set('2026-05-01T23:59:59.999Z').expect(problem(409, 'clock_backwards'));
    await set('2026-05-02T00:00:00Z').expect(200);
  });
});

describe('authentication', () => {
  const current = () => ledger.as().get('/v1/keys/current');

  it('takes a key in either header, but not in both', async () => {
    const { id, secret } = await createKey(ledger, ['audit']);
    const { body } = await current().set('x-api-key', secret).expect(200);
    expect(body).toMatchObject({ id, name: 'test', scopes: ['audit'], account_id: null });
    await current().set('Authorization', `bearer ${secret}`).expect(200, body);
    await current()
      .set('Authorization', `Bearer ${secret}`)
      .set('x-api-key', secret)
      .expect(problem(401, 'unauthenticated'));
  });

  it('refuses a missing, unknown or misspelled key', async () => {
    await current().expect(problem(401, 'unauthenticated')).expect('WWW-Authenticate', 'Bearer');
    for (const header of [`Bearer sk_${'0'.repeat(48)}`, 'Bearer', ledger.adminKey, `Basic ${ledger.adminKey}`]) {
      await current().set('Authorization', header).expect(problem(401, 'unauthenticated'));
    }
  });

  it('asks for a key before it looks at the body', () =>
    ledger.as().post('/v1/accounts').type('json').send('{').expect(problem(401, 'unauthenticated')));

  it('shows a secret once and stores only its hash', async () => {
    const { id, secret } = await createKey(ledger, ['audit']);
    expect(secret).toMatch(/^sk_\w{40,}$/);
    const listed = await readAllPages(ledger, '/v1/keys', { limit: 1 });
    expect(listed.filter((key) => key.id === id)).toHaveLength(1);
    expect(JSON.stringify([listed, await ledger.sql('SELECT * FROM api_keys')])).not.toContain(secret.slice(3));
  });

  it('creates a key once for an idempotency key, and replays it without its secret', async () => {
    const { body: clock } = await ledger.api.get('/v1/clock');
    const expires_at = new Date(Date.parse(clock.now) + 1).toISOString();
    const wanted = { name: 'once', scopes: ['credits:read', 'credits:consume'], account: account.id, expires_at };
    const create = (body: object, api = ledger.api) => api.post('/v1/keys').set('Idempotency-Key', 'k').send(body);

    const answers = await atOnce(4, (n) => create(wanted, (n % 2 ? ledger : replica).api));
    const [first, ...replays] = answers.sort((a, b) => b.status - a.status);
    const { secret, ...key } = first!.body;
    await ledger.as(secret).get('/v1/keys/current').expect(200, key);
    for (const { status, headers, body } of replays) {
      expect([status, headers['idempotent-replayed'], body]).toEqual([200, 'true', key]);
    }
    await create({ ...wanted, rate_limit: 5 }).expect(problem(422, 'idempotency_key_reused'));
    await create(wanted, (await createKey(ledger, ['admin'])).api).expect(201);

    await ledger.setClock(expires_at);
    await create({ ...wanted, account: account.name, scopes: wanted.scopes.toReversed() }).expect(200, key);
    const { id: latest } = await createKey(ledger, ['audit']);
    expect((await readAllPages(ledger, '/v1/keys', { limit: 2 })).at(-1).id).toBe(latest);
    expect((await ledger.api.get(`/v1/changes?subject=${key.id}`)).body.data).toHaveLength(1);
  });

  it('stops taking a revoked key, on every replica', async () => {
    const { id, secret, api } = await createKey(ledger, ['audit']);
    await api.get('/v1/keys/current').expect(200);
    await replica.as(secret).get('/v1/keys/current').expect(200);

    await ledger.api.delete(`/v1/keys/${id}`).expect(204);
    await api.get('/v1/keys/current').expect(401);
    await new Promise((resolve) => setTimeout(resolve, 2000));
    await replica.as(secret).get('/v1/keys/current').expect(401);

    await ledger.api.delete(`/v1/keys/${id}`).expect(problem(404, 'not_found'));
    expect(await readAllPages(ledger, '/v1/keys', {})).not.toContainEqual(expect.objectContaining({ id }));
  });

  it("expires a key by the ledger's clock", async () => {
    const { api } = await createKey(ledger, ['audit'], { expires_at: '2026-05-03T00:00:00Z' });
    await ledger.setClock('2026-05-02T23:59:59.999Z');
    await api.get('/v1/keys/current').expect(200);
    await ledger.setClock('2026-05-03T00:00:00Z');
    await api.get('/v1/keys/current').expect(problem(401, 'unauthenticated'));
  });

  it('gives the admin key one id on every replica, and records keys as actors', async () => {
    const { body: admin } = await ledger.api.get('/v1/keys/current').expect(200);
    const key = await createKey(ledger, ['credits:consume']);
    await key.api.post(`${account.path}/consumptions`).send({ amount: 1 }).expect(201);
    expect((await account.entries()).map(({ actor }) => actor)).toEqual([admin.id, key.id]);
  });

  it('answers 429 past a rate limit, and serves the key again later', async () => {
    const { api } = await createKey(ledger, ['audit'], { rate_limit: 2 });
    const answers = await atOnce(40, () => api.get('/v1/keys/current'));
    const limited = answers.find(({ status }) => status !== 200)!;
    problem(429, 'rate_limited')(limited);
    expect(limited.get('Retry-After')).toBe('1');
    await eventually(() => api.get('/v1/keys/current').expect(200));
  });

  it.each(['get', 'head'] as const)('counts a %s as one request', async (method) => {
    const { api } = await createKey(ledger, ['audit'], { rate_limit: 1 });
    await api[method]('/v1/keys/current').expect(200);
  });

  it.each([
    [{ scopes: [] }, 'scopes'],
    [{ scopes: ['root'] }, 'scopes'],
    [{ scopes: ['audit'], account: 'anyone' }, 'scopes'],
    [{ scopes: ['credits:read', 'credits:issue'], account: 'anyone' }, 'scopes'],
    [{ scopes: ['audit'], expires_at: '2026-01-01T00:00:00Z' }, 'expires_at'],
  ])('will not create a key with %j', (fields, field) =>
    ledger.api
      .post('/v1/keys')
      .send({ name: 'bad', ...fields })
      .expect(invalid(field)),
  );
});

describe('scopes', () => {
  const READ = ['credits:read', 'audit'];
  const ROUTES: [string, string[]][] = [
    ...['accounts', 'keys', 'keys/:id', 'plans', 'changes'].map((route): [string, string[]] => [
      `GET /v1/${route}`,
      ['audit'],
    ]),
    ['POST /v1/accounts', ['credits:issue']],
    ['PATCH ~', ['credits:issue']],
    ...['', '/balance', '/grants', '/entries', '/entries/:id', '/holds', '/holds/:id', '/members'].map(
      (route): [string, string[]] => [`GET ~${route}`, READ],
    ),
    ...['holds', 'holds/:id/capture', 'holds/:id/release'].map((route): [string, string[]] => [
      `POST ~/${route}`,
      ['credits:consume'],
    ]),
    ['PATCH ~/holds/:id', ['credits:consume']],
    ...['topups', 'refunds', 'adjustments', 'expiries'].map((route): [string, string[]] => [
      `POST ~/${route}`,
      ['credits:issue'],
    ]),
    ['POST ~/consumptions', ['credits:consume', 'credits:issue']],
    ['POST /v1/events', ['credits:consume', 'credits:issue']],
    ['DELETE ~/members/:id', ['credits:issue']],
    ...['POST /v1/keys', 'DELETE /v1/keys/:id', 'PUT /v1/plans/x', 'PUT /v1/sandbox/clock'].map(
      (route): [string, string[]] => [route, []],
    ),
  ];

  const send = (api: any, route: string, path: string) => {
    const [method, url] = route.replace('~', path).replace(':id', randomUUID()).split(' ');
    return api[method!.toLowerCase()](url);
  };

  it.each(['credits:read', 'credits:consume', 'credits:write', 'credits:issue', 'audit', 'admin'])(
    '%s opens its own routes and no others',
    async (scope) => {
      const { api } = await createKey(ledger, [scope]);
      const answers = await Promise.all(ROUTES.map(([route]) => send(api, route, account.path)));
      const opened = ROUTES.filter((_, index) => answers[index].status !== 403);
      expect(opened).toEqual(ROUTES.filter(([, scopes]) => scope === 'admin' || scopes.includes(scope)));
    },
  );

  it('lets credits:issue into the routes that consume, but not to spend', async () => {
    const { api } = await createKey(ledger, ['credits:issue']);
    const event = { specversion: '1.0', id: '1', source: '/', type: 'usage', subject: account.id, data: { amount: 1 } };
    await api.post(`${account.path}/consumptions`).send(event.data).expect(problem(403, 'forbidden'));
    await api.post('/v1/events').type('application/cloudevents+json').send(event).expect(problem(403, 'forbidden'));
  });

  it('keeps a bound key from telling an account of another from none', async () => {
    const other = await openAccount(ledger);
    const { api } = await createKey(ledger, ['credits:read', 'credits:consume', 'credits:write'], {
      account: account.name,
    });
    await api.get(account.path).expect(200);
    await api.get(`/v1/accounts/${account.name}`).expect(200);
    await api.get(`/v1/accounts/${account.id.toUpperCase()}`).expect(200);

    for (const route of [...ROUTES.map(([name]) => name).filter((name) => name.includes('~')), 'PUT ~/members/:id']) {
      const names = [other.id, other.name, randomUUID(), 'nobody'];
      const answers = await Promise.all(names.map((name) => send(api, route, `/v1/accounts/${name}`)));
      problem(403, 'forbidden')(answers[0]);
      expect(new Set(answers.map(({ text }) => text)).size).toBe(1);
    }
  });

  it('lets a bound key close only the holds that it opened', async () => {
    const { api } = await createKey(ledger, ['credits:consume'], { account: account.id });
    const backend = await account.book('holds', { amount: 5 });
    await api.post(`${account.path}/holds/${backend.id}/release`).expect(problem(403, 'forbidden'));
    await api.post(`${account.path}/holds/${backend.id}/capture`).expect(problem(403, 'forbidden'));

    const { body: own } = await api.post(`${account.path}/holds`).send({ amount: 5 }).expect(201);
    await api.post(`${account.path}/holds/${own.id}/release`).expect(200);
  });

  it("keeps a bound key from using up the backend's idempotency keys", async () => {
    const { api } = await createKey(ledger, ['credits:consume'], { account: account.id });
    await api.post(`${account.path}/consumptions`).set('Idempotency-Key', 'job').send({ amount: 0 }).expect(201);
    expect((await account.post('consumptions', { amount: 9 }, 'job').expect(201)).body.delta).toBe(-9);
  });

  it('does not replay a command to a key that may not send it', async () => {
    await account.post('topups', { amount: 9 }, 'paid').expect(201);
    const { api } = await createKey(ledger, ['credits:consume']);
    await api.post(`${account.path}/topups`).set('Idempotency-Key', 'paid').send({ amount: 9 }).expect(403);
  });
});

describe("a member's key", () => {
  const SCOPES = ['credits:read', 'credits:consume'];
  const forbidden = problem(403, 'forbidden');

  async function team() {
    const pool = await openAccount(ledger, { kind: 'organization', credits: 1000 });
    const join = async () => {
      const user = await openAccount(ledger);
      await ledger.api.put(`${pool.path}/members/${user.id}`).send({ monthly_limit: 100 }).expect(200);
      return { ...user, key: await createKey(ledger, SCOPES, { account: pool.name, member: user.name }) };
    };
    return { pool, ada: await join(), bob: await join() };
  }

  it('is made only for a present member, with the scopes to read and consume, and is logged', async () => {
    const { pool, ada } = await team();
    const create = (fields: object) =>
      ledger.api.post('/v1/keys').send({ name: 'own', scopes: SCOPES, account: pool.id, member: ada.id, ...fields });
    await create({ account: undefined }).expect(invalid('account'));
    await create({ account: ada.id }).expect(invalid('account'));
    await create({ scopes: ['credits:write'] }).expect(invalid('scopes'));
    await create({ member: 'nobody' }).expect(problem(404, 'not_found'));
    await create({ member: account.id }).expect(problem(409, 'not_a_member'));

    const binding = { id: ada.key.id, account_id: pool.id, member_id: ada.id };
    expect((await replica.as(ada.key.secret).get('/v1/keys/current')).body).toMatchObject(binding);
    const { body: changes } = await ledger.api.get('/v1/changes?limit=1000').expect(200);
    expect(changes.data.find(({ data }: any) => data.id === ada.key.id).data).toMatchObject(binding);
  });

  it('spends as its member by every route, named or not, and as nobody else', async () => {
    const { pool, ada, bob } = await team();
    const { api } = ada.key;
    const event = () => ({ specversion: '1.0', id: randomUUID(), source: '/', type: 'usage', subject: pool.id });
    const item = () => ({ type: 'consume', account: pool.id, idempotency_key: randomUUID() });
    const statuses = async (body: object) => [
      (await api.post(`${pool.path}/consumptions`).send(body)).status,
      (await api.post(`${pool.path}/holds`).send(body)).status,
      (
        await api
          .post('/v1/events')
          .type('application/cloudevents+json')
          .send({ ...event(), data: body })
      ).status,
      (await api.post('/v1/batch').send({ items: [{ ...item(), ...body }] })).body.results[0].status,
      (await api.post(`${pool.path}/quotes`).send(body)).status,
    ];

    for (const member of [undefined, ada.name, ada.id.toUpperCase()]) {
      expect(await statuses({ amount: 5, member })).toEqual([201, 201, 201, 201, 200]);
    }
    for (const member of [bob.name, pool.id, 'nobody']) {
      expect(await statuses({ amount: 5, member })).toEqual([403, 403, 403, 403, 403]);
    }
    const made = [...(await pool.entries()).slice(1), ...(await pool.read('holds')).data];
    expect(made.map(({ member_id }) => member_id)).toEqual(Array(12).fill(ada.id));
    await api
      .post(`${pool.path}/consumptions`)
      .send({ amount: 41 })
      .expect(problem(402, 'member_limit_reached', { available: 40 }));
  });

  it("shares idempotency keys with its member's other keys alone", async () => {
    const { pool, ada, bob } = await team();
    const second = await createKey(ledger, SCOPES, { account: pool.id, member: ada.id });
    const shared = await createKey(ledger, SCOPES, { account: pool.id });
    const replayed = [];
    for (const { api } of [ada.key, bob.key, shared, ledger, second]) {
      const answer = await api.post(`${pool.path}/consumptions`).set('Idempotency-Key', 'job').send({ amount: 1 });
      replayed.push([answer.status, answer.get('Idempotent-Replayed')]);
    }
    expect(replayed).toEqual([...Array(4).fill([201, undefined]), [201, 'true']]);
  });

  it("reads its member's holds, and cannot tell another's from none", async () => {
    const { pool, ada, bob } = await team();
    const holds = [];
    for (const member of [ada.id, bob.id, undefined, ada.id])
      holds.push(await pool.book('holds', { amount: 1, member }));

    const listed = await readAllPages({ ...ledger, api: ada.key.api }, `${pool.path}/holds`, { limit: 1 });
    expect(listed).toEqual([holds[3], holds[0]]);
    await ada.key.api.get(`${pool.path}/holds/${holds[0].id}`).expect(200, holds[0]);
    for (const id of [holds[1].id, holds[2].id, randomUUID()]) {
      await ada.key.api.get(`${pool.path}/holds/${id}`).expect(forbidden);
    }
  });

  it("reads its member's balance and usage, and nobody else's", async () => {
    const { pool, ada, bob } = await team();
    const { api } = ada.key;
    await pool.book('consumptions', { amount: 3, member: ada.id });
    await pool.book('consumptions', { amount: 20, member: bob.id });
    await pool.book('consumptions', { amount: 100 });

    expect((await api.get(`/v1/credits/users/${ada.name}/balance`).expect(200)).body.data.balance).toBe(97);
    for (const query of [{}, { user_id: ada.name }, ...['day', 'user', 'agent'].map((group_by) => ({ group_by }))]) {
      const narrowed = { ...query, account_id: pool.id, user_id: ada.id };
      const { body } = await ledger.api.get('/v1/credits/usage').query(narrowed);
      expect(body.meta).toMatchObject({ total_credits: 3, total_queries: 1 });
      await api.get('/v1/credits/usage').query(query).expect(200, body);
    }
    for (const other of [bob.name, pool.id, 'nobody']) {
      await api.get(`/v1/credits/users/${other}/balance`).expect(403);
      await api.get('/v1/credits/usage').query({ user_id: other }).expect(403);
    }
    await api.get('/v1/credits/usage').query({ account_id: ada.id }).expect(403);
    await api.get(`${ada.path}/holds`).expect(forbidden);
  });

  it('spends nothing once its member has left, but closes the holds that it placed', async () => {
    const { pool, ada } = await team();
    const post = (route: string) => ada.key.api.post(`${pool.path}/${route}`).send({ amount: 5 });
    const { body: hold } = await post('holds').expect(201);
    await ledger.api.delete(`${pool.path}/members/${ada.id}`).expect(204);

    await post('consumptions').expect(problem(409, 'not_a_member'));
    await post(`holds/${hold.id}/capture`).expect(201);
  });
});
