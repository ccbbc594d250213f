import { once } from 'node:events';
import { connect } from 'node:net';
import { eventually, type Ledger, runSql, startLedger } from '../support';
import { createKey, openAccount, problem, type TestAccount } from './calls';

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

it("keeps room for the backend's batches whatever bound keys send", async () => {
  const { secret } = await createKey(ledger, ['credits:read'], { account: account.id });
  const callers = await Promise.all(Array.from({ length: 5 }, () => dial(secret)));
  for (const caller of callers) {
    caller.head('/v1/batch', `content-length: ${8 * MIB}`);
    caller.socket.write(' '.repeat(8 * MIB - 1));
  }
  await eventually(() => expect(callers.map(({ received }) => received()).join()).toContain('HTTP/1.1 503'));
  await ledger.api
    .post('/v1/batch')
    .type('json')
    .send('{"items":[]}'.padEnd(8 * MIB))
    .expect(200);
  for (const { socket } of callers) socket.destroy();
});

it('is alive but not ready while the database is away, and recovers', async () => {
  const name = new URL(ledger.databaseUrl.replace('@/', '@localhost/')).pathname.slice(1);
  const onServer = (sql: string) => runSql(process.env.TEST_POSTGRES_URL!, sql);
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
