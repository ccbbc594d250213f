import { CLOCK, type Database, openDatabase } from '@app/database';
import { isFilled } from '@app/projections';
import { entities, type RunningServer, startServer } from '@app/server';
import { readSettings } from '@app/settings';
import { Client } from 'pg';
import supertest from 'supertest';
import { createDatabase, eventually, type Ledger, runCli, runSql, startLedger } from '../support';

// The built server stands for the older release. The newer one runs in this process, with one more migration and fill.
const mockFill = { steps: [] as number[], failAt: 2 };
jest.mock('../../libs/projections/src/fills/list', () => {
  const { upsert } = jest.requireActual('../../libs/projections/src/upsert');
  const columns = { account_id: 'uuid', version: 'bigint', times: 'bigint' };
  const into = upsert({ table: 'seen', columns, key: ['account_id', 'version'], add: ['times'] });
  const inserts = (events: object[]) => {
    if (mockFill.steps.push(events.length) === mockFill.failAt) throw new Error('A step dies halfway');
    return [into(events.map((event) => ({ ...event, times: 1 })))];
  };
  return { FILLS: [...jest.requireActual('../../libs/projections/src/fills/list').FILLS, { name: 'seen', inserts }] };
});

jest.mock('@app/migrations', () => {
  const actual = jest.requireActual('@app/migrations');
  const table = 'CREATE TABLE seen (account_id uuid, version bigint, times bigint, PRIMARY KEY (account_id, version))';
  const later = { name: 'Later1890000000000', blocking: [table], fills: ['seen'] };
  return { ...actual, migrations: [...actual.migrations, later] };
});

let older: Ledger;
let database: Database;
let newer: RunningServer;
let api: Ledger['api'];
let stuck: Client;
let before: { account_id: string; version: string }[];
const ids: Record<string, string> = {};

const consume = (on: Ledger['api'], account: string) =>
  on.post(`/v1/accounts/${account}/consumptions`).send({ amount: 1 });

beforeAll(async () => {
  older = await startLedger();
  for (const external_id of ['large', 'idle', 'stuck']) {
    ids[external_id] = (await older.api.post('/v1/accounts').send({ external_id }).expect(201)).body.id;
    await older.api.post(`/v1/accounts/${external_id}/topups`).send({ amount: 10_000 }).expect(201);
  }
  for (let batch = 0; batch < 3; batch++) {
    const item = (n: number) => ({ type: 'consume', account: 'large', amount: 1, idempotency_key: `${batch}-${n}` });
    await older.api
      .post('/v1/batch')
      .send({ items: Array.from({ length: 800 }, (_, n) => item(n)) })
      .expect(200);
  }
  before = await older.sql('SELECT account_id, version FROM events ORDER BY 1, 2');

  const settings = readSettings({ DATABASE_URL: older.databaseUrl, PORT: '0', LOG_LEVEL: 'silent' });
  database = await openDatabase(settings, { entities, migrate: true });
  stuck = new Client(older.databaseUrl);
  await stuck.connect();
  await stuck.query(`BEGIN; SELECT FROM wallets WHERE account_id = '${ids.stuck}' FOR UPDATE`);
  newer = await startServer({ settings, database, adminKey: older.adminKey });
  api = supertest.agent(newer.url).set('Authorization', `Bearer ${older.adminKey}`);
});

afterAll(async () => {
  await stuck.end();
  await newer.close();
  await Promise.all([database.close(), older.stop()]);
});

describe('a server that the schema has passed', () => {
  it('fails its readiness check, and says why', async () => {
    const { body } = await older.api.get('/health/ready').expect(503);
    expect(body.detail).toContain('a newer release has upgraded the database');
    await older.api.get('/health/live').expect(200);
  });

  it.each<['get' | 'post' | 'put' | 'patch', string, object | undefined]>([
    ['post', 'accounts', {}],
    ['patch', 'accounts/idle', { name: 'Late' }],
    ['post', 'accounts/idle/consumptions', { amount: 1 }],
    ['post', 'keys', { name: 'late', scopes: ['audit'] }],
    ['put', 'plans/late', { monthly_credits: 1 }],
    ['put', 'prices/late', { rates: { calls: { credits: 1 } } }],
    ['get', 'accounts/idle/balance', undefined],
    ['get', 'accounts/idle/grants', undefined],
    ['get', 'accounts/idle/holds', undefined],
    ['get', 'accounts/idle/members', undefined],
  ])('answers 503 to %s %s', (method, path, body) => older.api[method](`/v1/${path}`).send(body).expect(503));

  // What release e145acf's commands and reads begin with, and what each of its appends ends with.
  it.each([
    'SELECT now FROM clock',
    `INSERT INTO unsealed (shard_key, left_at, id, account_ids, versions, hashes)
     VALUES (gen_random_uuid(), now(), gen_random_uuid(), '{}', '{}', '{}')`,
  ])('is refused %s, should it know of no fence', (statement) =>
    expect(older.sql(statement)).rejects.toMatchObject({ code: '57000' }),
  );
});

it("leaves nothing of the fence in a current server's plan", async () => {
  const plan = JSON.stringify(await older.sql(`EXPLAIN VERBOSE SELECT now FROM ${CLOCK}`));
  expect(plan).toContain('clock_timestamp');
  expect(plan).not.toMatch(/require_schema|refuse_older_server|Filter/);
});

describe('a fill', () => {
  it('runs beside writes, and tells which accounts are done', async () => {
    await api.post('/v1/accounts').send({ external_id: 'new' }).expect(201);
    await eventually(async () => {
      await consume(api, 'large').expect(201);
      expect(await isFilled(database.reads, 'seen', ids.large)).toBe(true);
    });
    await eventually(async () => expect(await isFilled(database.reads, 'seen', ids.idle)).toBe(true));

    expect(await isFilled(database.reads, 'seen', ids.stuck)).toBe(false);
    expect(await isFilled(database.reads, 'seen')).toBe(false);
    await api.get('/health/ready').expect(200, { status: 'ok', upgrading: true });
    expect((await api.get('/metrics')).text).toMatch(/^ledger_upgrade_events_left [12]$/m);
  });

  it('counts each older event once and no newer one, in bounded steps, though one of them failed', async () => {
    await stuck.query('ROLLBACK');
    await eventually(() => api.get('/health/ready').expect(200, { status: 'ok', upgrading: false }));

    expect(before.length).toBeGreaterThan(2_400);
    expect(await older.sql('SELECT * FROM seen ORDER BY 1, 2')).toEqual(before.map((row) => ({ ...row, times: '1' })));
    expect(Math.max(...mockFill.steps)).toBeLessThanOrEqual(1_000);
    expect(await isFilled(database.reads, 'seen')).toBe(true);
  });

  it.each(['verify', 'rebuild'])('makes %s exit 2 and say why', async (command) => {
    const url = await createDatabase();
    await runSql(url, `INSERT INTO fills (name, events_total) VALUES ('seen', 70)`);

    expect(await runCli([command], { env: { DATABASE_URL: url } })).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('still upgrading: its servers have filled seen from 0 of about 70 events'),
    });
  });
});
