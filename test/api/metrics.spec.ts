import { Client } from 'pg';
import { RULES } from '../monitoring/rules';
import { eventually, type Ledger, type Receiver, runSql, startLedger, startReceiver } from '../support';

const FAILED_LISTS = 'ledger_http_request_duration_seconds_count{method="GET",route="/v1/webhooks",status="500"}';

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

it('has every series that an alert reads from the start, so that the first fault is an increase', async () => {
  const metrics = await scrape();
  const selectors = RULES.flatMap(({ expr }) => [...expr.matchAll(/(ledger_\w+)(?:\{(\w+="\w+"))?/g)]);
  const missing = selectors.filter(([, name, label = '']) =>
    Object.keys(metrics).every((series) => series.split('{')[0] !== name || !series.includes(label)),
  );
  expect(selectors.length).toBeGreaterThanOrEqual(RULES.length);
  expect(missing.map(([selector]) => selector)).toEqual([]);
  expect(metrics).toMatchObject({
    'ledger_commands_total{command="consume",outcome="unavailable"}': 0,
    'ledger_commands_total{command="consume",outcome="internal_error"}': 0,
    [FAILED_LISTS]: 0,
    ledger_http_unavailable_total: 0,
  });

  await ledger.sql('ALTER TABLE webhooks RENAME url TO mislaid');
  await ledger.api.get('/v1/webhooks').expect(500);
  await ledger.sql('ALTER TABLE webhooks RENAME mislaid TO url');
  expect((await scrape())[FAILED_LISTS]).toBe(1);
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
    ledger_upgrade_events_left: 0,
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
  receiver.answer('/broken', (response) => response.writeHead(503).end());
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

it('shows a message that is not getting through, then given up, until it is sent again', async () => {
  const [{ id }] = (await ledger.api.get('/v1/webhooks')).body.data;
  const shows = (metrics: object) => eventually(async () => expect(await scrape()).toMatchObject(metrics));
  await ledger.sql(`UPDATE deliveries SET created_at = created_at - interval '10 minutes'`);
  const waiting = await scrape();
  expect(waiting.ledger_webhook_oldest_pending_seconds).toBeGreaterThanOrEqual(600);
  expect(waiting.ledger_webhook_failed_deliveries).toBe(0);

  await ledger.sql(`UPDATE deliveries SET attempts = 15, next_attempt_at = now() WHERE status = 'pending'`);
  await shows({ ledger_webhook_oldest_pending_seconds: 0, ledger_webhook_failed_deliveries: 1 });

  receiver.answer('/broken', (response) => response.writeHead(410).end());
  const [failed] = (await ledger.api.get(`/v1/webhooks/${id}/deliveries?status=failed`)).body.data;
  await ledger.api.post(`/v1/webhooks/${id}/deliveries/${failed.id}/retry`).expect(200);
  await shows({ ledger_webhooks_paused: 1, ledger_webhook_failed_deliveries: 0, ledger_webhook_lag_seconds: 0 });
  expect((await scrape()).ledger_webhook_oldest_pending_seconds).toBeGreaterThanOrEqual(600);

  receiver.answer('/broken', (response) => response.end());
  await ledger.api.patch(`/v1/webhooks/${id}`).send({ enabled: true }).expect(200);
  await shows({
    ledger_webhooks_paused: 0,
    ledger_webhook_oldest_pending_seconds: 0,
    ledger_webhook_deliveries_total: 2,
  });
});

it('answers while the database is down, and recovers with it', async () => {
  const name = new URL(ledger.databaseUrl).pathname.slice(1);
  const asOperator = (text: string) => runSql(process.env.TEST_POSTGRES_URL!, text);
  await asOperator(`ALTER DATABASE ${name} ALLOW_CONNECTIONS false`);
  await asOperator(`SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = '${name}'`);
  await ledger.api.get('/health/ready').expect(503);
  await ledger.api.get('/v1/accounts').expect(503);
  expect(await scrape()).toMatchObject({
    ledger_http_unavailable_total: 1,
    ledger_database_up: 0,
    ledger_sealer_lag_seconds: NaN,
    ledger_queue_depth: 0,
  });

  await asOperator(`ALTER DATABASE ${name} ALLOW_CONNECTIONS true`);
  await eventually(async () => expect((await scrape()).ledger_database_up).toBe(1));
  await eventually(() => topUp().set('Idempotency-Key', 'after').expect(201));
  await eventually(() => expect(receiver.received('/fine')).toHaveLength(2));
});
