import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { Client } from 'pg';
import { eventually, type Ledger, onEveryNode, runSql, startLedger } from '../support';
import { atOnce, createKey, openAccount, problem, tally, type TestAccount } from './calls';

const MIB = 2 ** 20;

let ledger: Ledger;
let account: TestAccount;

beforeAll(async () => {
  ledger = await startLedger();
  account = await openAccount(ledger, { credits: 100 });
});
afterAll(() => ledger.stop());

/** A connection to the test's server on which a request is written by hand. */
async function dial(key = ledger.adminKey) {
  const { hostname, port } = new URL(ledger.url);
  const socket = connect(Number(port), hostname);
  await once(socket, 'connect');
  let received = '';
  socket.on('data', (chunk) => (received += chunk)).on('error', () => undefined);
  return {
    socket,
    received: () => received,
    answer: (pattern: RegExp) => eventually(() => expect(received).toMatch(pattern)),
    head: (path: string, ...headers: string[]) =>
      socket.write([`POST ${path} HTTP/1.1`, 'host: ledger', `x-api-key: ${key}`, ...headers, '', ''].join('\r\n')),
  };
}

/** Stalls every query of a table, until the function returned is called. */
async function lockWith(statement: string) {
  const client = new Client(ledger.databaseUrl);
  await client.connect();
  await client.query(`BEGIN; ${statement}`);
  return () => client.end();
}

async function waitingForLocks(): Promise<number> {
  const waiting = `SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`;
  return (await ledger.sql(waiting)).length;
}

it('refuses an oversized body on its declared length, before it is sent', async () => {
  const caller = await dial();
  caller.head('/v1/batch', `content-length: ${8 * MIB + 1}`);
  await caller.answer(/^HTTP\/1.1 413 .*"code":"too_large"/s);
  caller.socket.destroy();
});

it('refuses a chunked body once it passes the limit', async () => {
  const caller = await dial();
  caller.head(`${account.path}/consumptions`, 'transfer-encoding: chunked');
  caller.socket.write(`${(MIB + 1).toString(16)}\r\n${' '.repeat(MIB + 1)}\r\n`);
  await caller.answer(/^HTTP\/1.1 413 .*"code":"too_large"/s);
  caller.socket.destroy();
});

it('answers malformed HTTP with a problem', async () => {
  const caller = await dial();
  caller.head(`${account.path}/consumptions`, 'idempotency-key: a\0b');
  await caller.answer(/^HTTP\/1.1 400 .*application\/problem\+json.*"code":"validation_failed"/s);
});

it('turns large bodies away while too many are under way, but still serves small ones', async () => {
  const callers = await Promise.all(Array.from({ length: 5 }, () => dial()));
  for (const caller of callers) {
    caller.head('/v1/batch', `content-length: ${8 * MIB}`);
    caller.socket.write(' '.repeat(8 * MIB - 1));
  }
  const overloaded = expect.stringMatching(/^HTTP\/1.1 503 .*retry-after: 1.*"code":"unavailable"/s);
  await eventually(() => expect(callers.map(({ received }) => received())).toContainEqual(overloaded));
  await account.post('consumptions', { amount: 0 }).expect(201);

  for (const { socket } of callers) socket.destroy();
  const fullSize = () =>
    ledger.api
      .post('/v1/batch')
      .type('json')
      .send('{"items":[]}'.padEnd(8 * MIB));
  await eventually(() => fullSize().expect(200));
  for (let count = 0; count < 5; count++) await fullSize().expect(200);
});

describe('a bound key', () => {
  const sockets: Socket[] = [];
  afterEach(() => sockets.splice(0).forEach((socket) => socket.destroy()));

  const keyFor = (account: TestAccount) => createKey(ledger, ['credits:read'], { account: account.id });
  const fullBatch = (api: Ledger['api']) =>
    api
      .post('/v1/batch')
      .type('json')
      .send('{"items":[]}'.padEnd(8 * MIB));

  /** Stalls two full uploads, and returns once the server has had to refuse one. */
  async function stallUploads(secret: string) {
    const callers = await Promise.all([dial(secret), dial(secret)]);
    for (const caller of callers) {
      sockets.push(caller.socket);
      caller.head('/v1/batch', `content-length: ${8 * MIB}`);
      caller.socket.write(' '.repeat(8 * MIB - 1));
    }
    await eventually(() => expect(callers.map(({ received }) => received()).join()).toContain('HTTP/1.1 503'));
  }

  it('that stalls uploads leaves room for the other keys of its account, other customers and the backend', async () => {
    const [greedy, colleague] = [await keyFor(account), await keyFor(account)];
    const stranger = await keyFor(await openAccount(ledger));
    await stallUploads(greedy.secret);
    for (const api of [colleague.api, stranger.api, ledger.api]) await fullBatch(api).expect(200);

    for (let more = 0; more < 3; more++) await stallUploads((await keyFor(account)).secret);
    for (const api of [stranger.api, ledger.api]) await fullBatch(api).expect(200);

    for (const socket of sockets) socket.destroy();
    await eventually(() => fullBatch(greedy.api).expect(200));
  });

  it('that floods the write queue leaves room for the other keys of its account and the backend', async () => {
    const busy = await openAccount(ledger);
    const spender = () => createKey(ledger, ['credits:consume'], { account: busy.id });
    const [greedy, colleague] = [await spender(), await spender()];
    const item = () => ({ type: 'consume', account: busy.id, idempotency_key: randomUUID(), amount: 0 });
    const flood = () =>
      greedy.api
        .post('/v1/batch')
        .set('prefer', 'return=minimal')
        .send({ items: Array.from({ length: 1000 }, item) });

    // The row alone: with the table locked, the scrape below would use up half of the time that a command may wait.
    const unlock = await lockWith(`SELECT FROM wallets WHERE account_id = '${busy.id}' FOR UPDATE`);
    const floods = [flood(), flood(), flood()];
    const others = [colleague.api, ledger.api].map((api) => api.post(`${busy.path}/consumptions`).send({ amount: 0 }));
    try {
      problem(503, 'unavailable', { detail: expect.stringMatching(/^Too many commands/) })(await Promise.race(floods));
      void Promise.all(others);
      await eventually(() => ledger.api.get('/metrics').expect(/_queue_depth 2002\n/));
    } finally {
      await unlock();
    }
    expect(tally(await Promise.all(others))).toEqual({ 201: 2 });
    expect(tally(await Promise.all(floods))).toEqual({ 200: 2, 503: 1 });
    await flood().expect(200);
  });

  it('whose reads are slow holds only two connections, and gets all its answers in the end', async () => {
    const [greedy, stranger] = [await keyFor(account), await keyFor(await openAccount(ledger))];
    const unlock = await lockWith('LOCK grants');
    const reads = atOnce(20, () => greedy.api.get(`${account.path}/grants`));
    try {
      await eventually(async () => expect(await waitingForLocks()).toBe(2));
      await stranger.api.get('/v1/credits/usage').expect(200);
      expect(await waitingForLocks()).toBe(2);
    } finally {
      await unlock();
    }
    expect(tally(await reads)).toEqual({ 200: 20 });
  });

  it("leaves a turn for other accounts' reports, however many keys its account has", async () => {
    const keys = await atOnce(3, () => keyFor(account));
    const stranger = await keyFor(await openAccount(ledger));
    const unlock = await lockWith('LOCK agent_names');
    const reports = atOnce(12, (n) => keys[n % 3]!.api.get('/v1/credits/summary'));
    try {
      await eventually(async () => expect(await waitingForLocks()).toBe(2));
      await stranger.api.get('/v1/credits/usage').expect(200);
      expect(await waitingForLocks()).toBe(2);
    } finally {
      await unlock();
    }
    expect(tally(await reports)).toEqual({ 200: 12 });
  });

  it('gains no turn and loses none by hanging up on requests that it sent ahead', async () => {
    const { secret, api } = await keyFor(account);
    const caller = await dial(secret);
    const unlock = await lockWith('LOCK grants');
    caller.socket.write(
      `GET ${account.path}/grants HTTP/1.1\r\nhost: ledger\r\nx-api-key: ${secret}\r\n\r\n`.repeat(4),
    );
    await eventually(async () => expect(await waitingForLocks()).toBe(2));
    caller.socket.destroy();
    await ledger.api.get(`${account.path}/entries`).expect(200);
    const waiting = await waitingForLocks();
    await unlock();
    expect(waiting).toBe(2);
    expect(tally(await atOnce(4, () => api.get(`${account.path}/grants`)))).toEqual({ 200: 4 });
  });
});

it('reads no body for a caller without a key, or for a route that does not exist', async () => {
  for (const [path, status] of [
    ['/v1/batch', 401],
    ['/v1/nothing', 404],
  ] as const) {
    const caller = await dial('sk_unknown');
    caller.head(path, 'content-type: application/json', `content-length: ${MIB}`);
    await caller.answer(new RegExp(`^HTTP/1.1 ${status} `));
    caller.socket.destroy();
  }
});

it('forbids caches to keep any answer of the APIs', async () => {
  const paths = [
    `${account.path}/balance`,
    `/api/accounts/${account.id}/credits`,
    `/v1/credits/balance?account_id=${account.id}`,
    '/v1/accounts/nobody',
    '/v1/nothing',
    '/metrics',
  ];
  for (const path of paths)
    await ledger.as().get(path).set('x-api-key', ledger.adminKey).expect('cache-control', 'no-store');
});

it.each(['/docs', '/docs/', '/%64ocs', '/docs/index.html', '/console', '/console/keys'])(
  'forbids other sites to frame %s',
  (path) =>
    ledger
      .as()
      .get(path)
      .expect('x-frame-options', 'DENY')
      .expect('content-security-policy', /frame-ancestors 'none'/),
);

it('is alive but not ready while the database is away, and recovers', async () => {
  const name = new URL(ledger.databaseUrl.replace('@/', '@localhost/')).pathname.slice(1);
  const onServer = (sql: string) =>
    Promise.all(onEveryNode(process.env.TEST_POSTGRES_URL!).map((node) => runSql(node, sql)));
  await onServer(`ALTER DATABASE ${name} ALLOW_CONNECTIONS false`);
  await onServer(`SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = '${name}'`);

  await ledger.api.get('/health/live').expect(200);
  await ledger.api.get('/health/ready').expect(problem(503, 'unavailable'));
  await ledger.api.get(`${account.path}/balance`).expect(problem(503, 'unavailable')).expect('Retry-After', '1');
  const items = [{ type: 'consume', account: account.id, idempotency_key: 'away', amount: 1 }];
  await ledger.api.post('/v1/batch').send({ items }).expect(problem(503, 'unavailable')).expect('Retry-After', '1');

  await onServer(`ALTER DATABASE ${name} ALLOW_CONNECTIONS true`);
  await eventually(() => ledger.api.get('/health/ready').expect(200));
});

it('finishes a request that it had accepted when told to stop', async () => {
  const body = '{"amount":7}';
  const caller = await dial();
  caller.head(`${account.path}/consumptions`, `content-length: ${body.length}`, 'expect: 100-continue');
  await caller.answer(/100 Continue/);

  const stopped = ledger.stop();
  await eventually(() => expect(ledger.api.get('/health/live')).rejects.toThrow());
  caller.socket.write(body);

  await caller.answer(/201 Created.*"balance_after":93/s);
  expect(await stopped).toMatchObject({ code: 0 });
});
