import { Client } from 'pg';
import { eventually, type Ledger, type Receiver, runSql, startLedger, startReceiver } from '../support';

let ledger: Ledger;
let receiver: Receiver;

beforeAll(async () => {
  receiver = await startReceiver();
  ledger = await startLedger({ env: { LEDGER_WEBHOOK_ALLOW_PRIVATE: 'true' } });
  await ledger.api.post('/v1/accounts').send({ external_id: 'acme' }).expect(201);
});
afterAll(async () => {
  await ledger.stop();
  await receiver.close();
});

async function scrape(): Promise<Record<string, number>> {
  const { text } = await ledger.api
    .get('/metrics')
    .expect(200)
    .expect('content-type', /^text\/plain; version=0.0.4/);
  const samples = [...text.matchAll(/^([^#\n].*) (\S+)$/gm)];
  return Object.fromEntries(samples.map(([, series, value]) => [series, Number(value)]));
}

const topUp = () => ledger.api.post('/v1/accounts/acme/topups').send({ amount: 10 });

it('needs the scope audit', async () => {
  const keyWith = async (scope: string) =>
    (await ledger.api.post('/v1/keys').send({ name: scope, scopes: [scope] })).body.secret;
  await ledger.as().get('/metrics').expect(401);
  await ledger
    .as(await keyWith('credits:read'))
    .get('/metrics')
    .expect(403);
  await ledger
    .as(await keyWith('audit'))
    .get('/metrics')
    .expect(200);
});

it('counts commands by outcome, their commits, and requests by route template', async () => {
  await topUp().set('Idempotency-Key', 'once').expect(201);
  await topUp().set('Idempotency-Key', 'once').expect(201);
  await ledger.api.post('/v1/accounts/acme/consumptions').send({ amount: 11 }).expect(402);
  await ledger.api.get('/no/such/acme').expect(404);

  const metrics = await scrape();
  expect(metrics).toMatchObject({
    'ledger_commands_total{command="topup",outcome="accepted"}': 1,
    'ledger_commands_total{command="topup",outcome="replayed"}': 1,
    'ledger_commands_total{command="consume",outcome="insufficient_credits"}': 1,
    'ledger_http_request_duration_seconds_count{method="POST",route="/v1/accounts/:account/topups",status="201"}': 2,
    'ledger_http_request_duration_seconds_count{method="any",route="unmatched",status="404"}': 1,
    ledger_commit_size_sum: 4,
    ledger_commit_duration_seconds_count: 4,
    ledger_queue_depth: 0,
    ledger_sweeper_lag_seconds: 0,
    ledger_database_up: 1,
  });
  expect(metrics.process_resident_memory_bytes).toBeGreaterThan(0);
  expect(Object.keys(metrics).join()).not.toContain('acme');
});

it('shows a sealer that is held up', async () => {
  const other = new Client(ledger.databaseUrl);
  await other.connect();
  await other.query('BEGIN; SELECT FROM checkpoint FOR UPDATE');
  await topUp().expect(201);
  const held = await scrape();
  await other.end();

  expect(held.ledger_sealer_lag_seconds).toBeGreaterThan(0);
  await eventually(async () => expect((await scrape()).ledger_sealer_lag_seconds).toBe(0));
});

it('counts webhook attempts that fail apart from those that do not', async () => {
  receiver.answer('/broken', (response) => response.writeHead(500).end());
  for (const path of ['/broken', '/fine']) {
    await ledger.api
      .post('/v1/webhooks')
      .send({ url: receiver.url + path, events: ['entry.created'] })
      .expect(201);
  }
  await topUp().expect(201);

  await eventually(async () => {
    const metrics = await scrape();
    expect(metrics.ledger_webhook_deliveries_total).toBe(1);
    expect(metrics.ledger_webhook_failures_total).toBeGreaterThan(0);
  });
});

it('answers while the database is down, and recovers with it', async () => {
  const name = new URL(ledger.databaseUrl).pathname.slice(1);
  const asOperator = (text: string) => runSql(process.env.TEST_POSTGRES_URL!, text);
  await asOperator(`ALTER DATABASE ${name} ALLOW_CONNECTIONS false`);
  await asOperator(`SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = '${name}'`);
  expect(await scrape()).toMatchObject({
    ledger_database_up: 0,
    ledger_sealer_lag_seconds: NaN,
    ledger_queue_depth: 0,
  });

  await asOperator(`ALTER DATABASE ${name} ALLOW_CONNECTIONS true`);
  await eventually(async () => expect((await scrape()).ledger_database_up).toBe(1));
  await eventually(() => topUp().set('Idempotency-Key', 'after').expect(201));
  await eventually(() => expect(receiver.received('/fine')).toHaveLength(2));
});
