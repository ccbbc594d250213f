import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { offlineMigrations } from '@app/migrations';
import { DataSource } from 'typeorm';
import { verifyDatabase } from '@app/audit';
import { atOnce, createKey, openAccount, problem } from '../api/calls';
import { createDatabase, type Ledger, runSql, scratchDir, startLedger } from '../support';
import { verifyChangesIndependently } from './support/independent-verifier';
import { checkpointOf, openPool, parseLines, readWholeJournal, rechained, verifyLines } from './support/journal';

const [LIVE, REVOKED, WEBHOOK] = [1, 2, 3].map((digit) => `0198c1de-5b7a-7c3e-9d41-00000000000${digit}`);

let ledger: Ledger;
let admin: string;

/** A database as the first release left it, with plans, keys and a webhook. */
async function earlierDatabase(): Promise<string> {
  const url = await createDatabase({ empty: true });
  const source = await new DataSource({
    type: 'postgres',
    url,
    migrations: offlineMigrations.slice(0, 4),
  }).initialize();
  await source.runMigrations().finally(() => source.destroy());
  await runSql(
    url,
    `INSERT INTO plan_versions (code, name, monthly_credits, rollover_limit, is_pro, changed_at) VALUES
       ('pro', 'Pro', 1000, 0, true, '2026-01-01Z'), ('free', NULL, 10, 0, false, '2026-01-02Z'),
       ('pro', 'Pro', 2000, 50, true, '2026-01-05Z');
     INSERT INTO api_keys (id, secret_hash, name, scopes, created_at, revoked_at) VALUES
       ('${LIVE}', 'hidden-1', 'backend', '{credits:consume}', '2026-01-03Z', NULL),
       ('${REVOKED}', 'hidden-2', 'old', '{admin}', '2026-01-04Z', '2026-01-06Z');
     INSERT INTO webhooks VALUES
       ('${WEBHOOK}', 'http://me:hidden@127.0.0.1:9/hidden?token=hidden', '{balance.low}', 'hidden', 0, '2026-01-07Z')`,
  );
  return url;
}

beforeAll(async () => {
  ledger = await startLedger({ sandbox: true, env: { DATABASE_URL: await earlierDatabase() } });
  admin = (await ledger.api.get('/v1/keys/current').expect(200)).body.id;
});
afterAll(() => ledger.stop());

const changes = async (query = {}): Promise<any[]> =>
  (await ledger.api.get('/v1/changes').query(query).expect(200)).body.data;

describe('the change log', () => {
  it('starts, at an upgrade, with the plans, keys and webhooks that exist, and none of their secrets', async () => {
    const log = await changes();
    expect(log).toMatchObject([
      { type: 'plan_set', recorded_at: '2026-01-01T00:00:00.000Z', data: { code: 'pro', version: 1 } },
      { type: 'plan_set', data: { code: 'free', version: 1, name: null } },
      { type: 'key_created', data: { id: LIVE, name: 'backend', scopes: ['credits:consume'], expires_at: null } },
      { type: 'key_created', data: { id: REVOKED, created_at: '2026-01-04T00:00:00.000Z' } },
      { type: 'plan_set', data: { code: 'pro', version: 2, monthly_credits: 2000, rollover_limit: 50, is_pro: true } },
      { type: 'key_revoked', recorded_at: '2026-01-06T00:00:00.000Z', data: { id: REVOKED } },
      { type: 'webhook_created', data: { id: WEBHOOK, origin: 'http://127.0.0.1:9', events: ['balance.low'] } },
    ]);
    expect(new Set(log.map(({ actor }) => actor))).toEqual(new Set(['system']));
    expect(JSON.stringify(log)).not.toContain('hidden');
  });

  it('keeps one chain with no gap, and numbers versions in order, when changes arrive together', async () => {
    let credits = 0;
    await atOnce(12, () => ledger.api.put('/v1/plans/pro').send({ monthly_credits: ++credits }).expect(200));

    const versions = await changes({ type: 'plan_set', subject: 'pro' });
    const rows = await ledger.sql(`SELECT monthly_credits::int FROM plan_versions WHERE code = 'pro' ORDER BY id`);
    expect(versions.map(({ data }) => data)).toMatchObject(rows.map((row, index) => ({ ...row, version: index + 1 })));
    const { body } = await ledger.api.get('/v1/journal/checkpoint').expect(200);
    expect(body.changes).toEqual(verifyChangesIndependently(await changes()));
  });

  it('lets an auditor name a key that adjusted a balance and was revoked, and who made it', async () => {
    const maker = await createKey(ledger, ['admin'], { name: 'operations' });
    const { body: made } = await maker.api.post('/v1/keys').send({ name: 'brief', scopes: ['credits:issue'] });
    const account = await openAccount(ledger);
    await ledger.as(made.secret).post(`${account.path}/adjustments`).send({ delta: 900, reason: 'gift' }).expect(201);
    await ledger.api.delete(`/v1/keys/${made.id}`).expect(204);

    const { api } = await createKey(ledger, ['audit']);
    const [{ actor }] = (await api.get(`${account.path}/entries`).expect(200)).body.data;
    const { revoked_at, ...key } = (await api.get(`/v1/keys/${actor}`).expect(200)).body;
    expect(key).toMatchObject({ name: 'brief' });
    const { body: log } = await api.get('/v1/changes').query({ subject: actor }).expect(200);
    expect(log.data).toEqual([
      expect.objectContaining({ type: 'key_created', actor: maker.id, data: key }),
      expect.objectContaining({ type: 'key_revoked', actor: admin, data: { id: actor, name: 'brief', revoked_at } }),
    ]);
    expect(JSON.stringify(log)).not.toContain(made.secret.slice(3));

    const names = async (query: string) => (await api.get(`/v1/keys${query}`)).body.data.map(({ name }: any) => name);
    expect(await names('')).not.toContain('brief');
    expect(await names('?revoked=true')).toContain('brief');
    expect((await api.get(`/v1/keys/${admin}`).expect(200)).body.name).toBe('admin');
    await api.get(`/v1/keys/${WEBHOOK}`).expect(problem(404, 'not_found'));
  });

  it('is read in pages, forwards and back', async () => {
    const numbers = async (query: object) => (await changes(query)).map(({ number }) => number);
    expect(await numbers({ after: 2, limit: 3 })).toEqual([3, 4, 5]);
    expect(await numbers({ until: 6, limit: 2, order: 'desc' })).toEqual([6, 5]);
  });

  it('undoes a change that cannot be logged', async () => {
    await ledger.sql(`ALTER TABLE changes ADD CONSTRAINT stuck CHECK (false) NOT VALID`);
    await ledger.api.put('/v1/plans/unlogged').send({ monthly_credits: 1 }).expect(500);
    await ledger.api.delete(`/v1/keys/${LIVE}`).expect(500);
    await ledger.sql('ALTER TABLE changes DROP CONSTRAINT stuck');

    expect(await ledger.sql(`SELECT FROM plans WHERE code = 'unlogged'`)).toEqual([]);
    expect((await ledger.api.get(`/v1/keys/${LIVE}`)).body.revoked_at).toBeNull();
  });

  it.each(["UPDATE changes SET actor = ''", 'DELETE FROM changes', 'TRUNCATE changes'])('refuses %s', (statement) =>
    expect(ledger.sql(statement)).rejects.toThrow('append-only'),
  );
});

describe('an export of the change log', () => {
  let text: string;
  let log: any[];
  beforeAll(async () => {
    text = (await ledger.cli(['export', '--changes'])).stdout;
    log = parseLines(text);
  });
  const kept = () => ({ ...checkpointOf([]), changes: verifyChangesIndependently(log) });
  const edited = (number: number, fields: object, data?: object) =>
    log.with(number - 1, { ...log[number - 1], ...fields, data: { ...log[number - 1].data, ...data } });

  it('has every change, and verifies with the journal against a checkpoint of both', async () => {
    expect(log).toEqual(await changes());
    const events = await readWholeJournal(ledger);
    const { body } = await ledger.api.get('/v1/journal/checkpoint').expect(200);
    const whole = [body.position, body.digest, body.changes.number, body.changes.hash].join(':');
    const file = join(scratchDir(), 'changes.jsonl');
    writeFileSync(file, text);

    const stdin = events.map((event) => JSON.stringify(event)).join('\n');
    const verified = { code: 0, stderr: '', stdout: expect.stringContaining(`the checkpoint is ${whole}\n`) };
    expect(await ledger.cli(['verify', '-', '--changes', file, '--checkpoint', whole], { stdin })).toEqual(verified);
    expect(await ledger.cli(['verify', '--checkpoint', whole])).toEqual(verified);
  });

  it('is asked for, when the checkpoint covers it', () =>
    expect(verifyLines([], undefined, kept())).rejects.toThrow('Add --changes FILE'));

  it('is told from a journal', async () =>
    expect(verifyLines([], await readWholeJournal(ledger))).rejects.toThrow('This is not the change log'));

  it.each<[string, () => any[], RegExp]>([
    ['an edit', () => edited(5, {}, { monthly_credits: 9 }), /^change 5: .*altered/],
    ['a removal', () => log.toSpliced(4, 1), /^change 5: it is missing/],
    [
      'an edit with its own hash mended',
      () => [...rechained(edited(5, {}, { name: 'x' })).slice(0, 5), ...log.slice(5)],
      /^change 6: .*chain is broken/,
    ],
    [
      'a removed version, whatever the hashes',
      () => rechained(log.toSpliced(4, 1)),
      /version 3 of "pro" where 2 is due/,
    ],
    ['a change by a key that is no admin', () => rechained(edited(9, { actor: LIVE })), /^change 9: its actor/],
    ['a later change that blames the upgrade', () => rechained(edited(9, { actor: 'system' })), /^change 9: its actor/],
    ['a key made twice', () => rechained(edited(4, {}, { id: LIVE })), /^change 4: .*a second time/],
  ])('shows %s', (_, forge, message) => expect(verifyLines([], forge())).rejects.toThrow(message));

  it.each<[string, () => any[], RegExp]>([
    ['a cut tail', () => log.slice(0, -1), /tail was cut/],
    ['a rewritten history', () => rechained(edited(5, {}, { monthly_credits: 9 })), /was rewritten/],
  ])('shows %s only against a kept checkpoint', async (_, forge, message) => {
    await verifyLines([], forge(), checkpointOf([]));
    await expect(verifyLines([], forge(), kept())).rejects.toThrow(message);
  });
});

describe('an owner of the database', () => {
  it('cannot have consumptions answered as replays by keeping their keys for a top-up', async () => {
    const [account, twin] = [await openAccount(ledger), await openAccount(ledger)];
    const consume = ({ path }: typeof account) =>
      ledger.api.post(`${path}/consumptions`).set('Idempotency-Key', 'job-7').send({ amount: 5 });
    for (const { path } of [account, twin]) {
      await ledger.api.post(`${path}/topups`).send({ amount: 100, stripe_invoice_id: 'in_1' }).expect(201);
    }
    await consume(twin).expect(201);
    await ledger.sql(
      `INSERT INTO idempotency_aliases (account_id, idempotency_key, idempotency_space, fingerprint, version)
       SELECT $1, idempotency_key, idempotency_space, details ->> 'fingerprint', 2 FROM events WHERE idempotency_key = 'job-7'`,
      [account.id],
    );
    await consume(account).expect(problem(422, 'idempotency_key_reused'));
  });

  it("is seen raising a plan over a period's end, and cannot hide it by removing that version", async () => {
    const setPlan = (monthly_credits: number, api = ledger.api) =>
      api.put('/v1/plans/lavish').send({ monthly_credits }).expect(200);
    await setPlan(100);
    const account = await openAccount(ledger, { plan: 'lavish' });
    const { end } = (await ledger.api.get(`${account.path}/balance`).expect(200)).body.period;
    const insider = await createKey(ledger, ['admin']);
    await ledger.setClock(new Date(Date.parse(end) - 30_000));
    await setPlan(1_000_000, insider.api);
    await ledger.setClock(new Date(Date.parse(end) + 30_000));
    await setPlan(100, insider.api);

    const auditor = (await createKey(ledger, ['audit'])).api;
    const [refill] = (await auditor.get(`${account.path}/entries`).expect(200)).body.data;
    const { body: history } = await auditor.get('/v1/changes?type=plan_set&subject=lavish').expect(200);
    expect(refill.delta).toBe(1_000_000);
    expect(history.data[1]).toMatchObject({ actor: insider.id, data: { version: 2, monthly_credits: 1_000_000 } });
    const [events, log] = [await readWholeJournal(ledger), await changes({ limit: 1000 })];
    await verifyLines(events, log);

    // With the version taken out of the log too, and the log renumbered and hashed afresh.
    const [, raised, setBack] = history.data;
    const hidden = log.with(setBack.number - 1, { ...setBack, data: { ...setBack.data, version: 2 } });
    await expect(verifyLines(events, rechained(hidden.toSpliced(raised.number - 1, 1)))).rejects.toThrow(
      /version 2 of the plan "lavish"/,
    );

    const pool = await openPool(ledger.databaseUrl);
    try {
      await verifyDatabase(pool);
      await pool.query('DELETE FROM plan_versions WHERE monthly_credits = 1000000');
      await expect(verifyDatabase(pool)).rejects.toThrow(/plan_versions and the change log differ .* plan lavish/);
    } finally {
      await pool.close();
    }
  });
});
