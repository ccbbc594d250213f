import { openAccount } from '../api/calls';
import { followSchemaAdvice } from '../database/schema-advice';
import { createDatabase, eventually, type Receiver, runCli, runSql, startLedger, startReceiver } from '../support';
import { cutConnection, killSealer, killWriter } from './faults';
import { type Harness, startHarness } from './harness';
import { POOL_SIZE, startPgBouncer } from './rig/pgbouncer';

/** PgBouncer sets the first two for each client. The others start afresh with each transaction. */
const HARMLESS = `'application_name', 'client_encoding', 'transaction_isolation', 'transaction_read_only'`;

let pgBouncer: Awaited<ReturnType<typeof startPgBouncer>>;
let receiver: Receiver;
let harness: Harness;

beforeAll(async () => {
  pgBouncer = await startPgBouncer(await createDatabase({ empty: true }));
  receiver = await startReceiver();
  harness = await startHarness('PgBouncer', pgBouncer.url, { LEDGER_WEBHOOK_ALLOW_PRIVATE: 'true' });
});
afterAll(async () => {
  await harness?.stop();
  await receiver?.close();
  await pgBouncer?.stop();
});

describe('two servers behind PgBouncer in transaction mode', () => {
  it('share a few connections among many of their own', async () => {
    await harness.carryOn();
    const pool = (await runSql(pgBouncer.consoleUrl, 'SHOW POOLS')).find(({ database }) => database !== 'pgbouncer');
    expect(pool.pool_mode).toBe('transaction');
    expect(Number(pool.cl_active) + Number(pool.cl_waiting)).toBeGreaterThan(POOL_SIZE);
  });

  it('leave neither a setting nor a prepared statement in the sessions that they share', async () => {
    const left = `SELECT name FROM pg_settings WHERE source = 'session' AND name NOT IN (${HARMLESS})
      UNION ALL SELECT name FROM pg_prepared_statements`;
    for (let n = 0; n < 2 * POOL_SIZE; n++) expect(await runSql(pgBouncer.url, left)).toEqual([]);
  });

  // Before the faults, so that it cannot repair what they might break.
  it('keep writing while rebuild repairs a read model and verify checks it', async () => {
    const ledger = harness.ledger();
    await ledger.sql('UPDATE daily_usage SET consumed = consumed + 1 WHERE account_id = $1', [harness.accounts.pool]);
    expect(await ledger.cli(['verify'])).toMatchObject({ code: 1 });
    expect(await ledger.cli(['rebuild'])).toMatchObject({ code: 0 });
    expect(await ledger.cli(['verify'])).toMatchObject({ code: 0 });
  });

  it('decide afresh what one of them was about to commit at kill -9', () => harness.strike(killWriter('before')));

  it('go on sealing after kill -9 of the one that was', () => harness.strike(killSealer));

  it('replay a commit whose answer was cut off', () => harness.strike(cutConnection('after')));

  it('have stored exactly what they acknowledged', () => harness.reckon());

  it('deliver a webhook', async () => {
    const { api } = harness.ledger();
    await api
      .post('/v1/webhooks')
      .send({ url: receiver.url, events: ['entry.created'] })
      .expect(201);
    const { body } = await api.post(`/v1/accounts/${harness.accounts.pool}/topups`).send({ amount: 1 }).expect(201);
    await eventually(() => expect(receiver.received().map((message) => message.body.data)).toContainEqual(body));
  });
});

it("keeps a ledger apart from another application's tables behind PgBouncer, as its refusal advises", async () => {
  const shared = await createDatabase({ empty: true });
  await runSql(shared, 'CREATE TABLE migrations (batch int); CREATE TABLE accounts (name text)');
  const refused = await runCli(['serve'], { env: { DATABASE_URL: shared, PORT: '0' } });
  expect(refused).toMatchObject({ code: 1, stderr: expect.stringMatching(/^[^\n]+\n$/) });

  const pooler = await startPgBouncer(await followSchemaAdvice(shared, refused.stderr));
  const ledger = await startLedger({ env: { DATABASE_URL: pooler.url } });
  try {
    expect(await (await openAccount(ledger, { credits: 5 })).balance()).toBe(5);
    expect(await ledger.cli(['verify'])).toMatchObject({ code: 0 });
    expect(await runSql(shared, 'TABLE public.accounts')).toEqual([]);
  } finally {
    await ledger.stop();
    await pooler.stop();
  }
});
