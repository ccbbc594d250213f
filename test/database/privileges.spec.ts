import { migrateDatabase, openDatabase } from '@app/database';
import { readSettings } from '@app/settings';
import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createKey, openAccount } from '../api/calls';
import { writeEveryEventType } from '../audit/support/every-event';
import { restoreFrozenLedger } from '../release/support/fixtures';
import {
  createDatabase,
  createRole,
  eventually,
  type Ledger,
  type Receiver,
  runCli,
  runSql,
  startLedger,
  startReceiver,
} from '../support';
import { HARDENED } from './hardened';

const settingsOf = (DATABASE_URL: string) => readSettings({ DATABASE_URL });
const startUp = async (url: string) => (await openDatabase(settingsOf(url), { migrate: true })).close();

/** Every table, view, sequence and function on which the role has any privilege, whichever migration made it. */
async function reachOf(url: string, role: string): Promise<string[]> {
  const ours = `::regnamespace::text !~ '^(pg_|information_schema|extensions)'`;
  const rows = await runSql(
    url,
    `SELECT relname AS name FROM pg_class WHERE relnamespace${ours} AND CASE
       WHEN relkind = 'S' THEN has_sequence_privilege($1, oid, 'USAGE, SELECT, UPDATE')
       WHEN relkind IN ('r', 'p', 'v', 'm')
         THEN has_table_privilege($1, oid, 'SELECT, INSERT, UPDATE, DELETE, TRUNCATE, REFERENCES, TRIGGER') END
     UNION SELECT proname FROM pg_proc WHERE pronamespace${ours} AND has_function_privilege($1, oid, 'EXECUTE')
     ORDER BY 1`,
    [role],
  );
  return rows.map(({ name }) => name);
}

describe('a host that grants every new object to an anonymous role', () => {
  const anonymous = `anonymous_${randomBytes(6).toString('hex')}`;
  const each = (statement: (kind: string) => string) => ['TABLES', 'SEQUENCES', 'FUNCTIONS'].map(statement).join(';');
  const BY_DEFAULT = `${each((kind) => `ALTER DEFAULT PRIVILEGES IN SCHEMA public GRANT ALL ON ${kind} TO ${anonymous}`)};
    CREATE TABLE posts (id serial); CREATE FUNCTION feed() RETURNS int RETURN 1`;
  const SO_FAR = each((kind) => `GRANT ALL ON ALL ${kind} IN SCHEMA public TO ${anonymous}`);
  const OTHER_APPLICATION = ['feed', 'posts', 'posts_id_seq'];

  beforeAll(() => runSql(process.env.TEST_POSTGRES_URL!, `CREATE ROLE ${anonymous}`));

  it("gives it nothing of a new ledger, and all that it had of another application's", async () => {
    const url = await createDatabase({ empty: true });
    await runSql(url, BY_DEFAULT);

    await startUp(url);

    expect(await reachOf(url, anonymous)).toEqual(OTHER_APPLICATION);
  });

  it('loses them at an upgrade, while a role that was chosen by name keeps its own', async () => {
    const url = await restoreFrozenLedger();
    const analyst = await createRole(url);
    await runSql(url, `${BY_DEFAULT}; ${SO_FAR}; GRANT SELECT ON events TO ${analyst.name}`);
    expect(await reachOf(url, anonymous)).toEqual(expect.arrayContaining(['api_keys', 'unsealed_id_seq', 'free_lane']));

    await startUp(url);

    expect(await reachOf(url, anonymous)).toEqual(OTHER_APPLICATION);
    expect(await reachOf(url, analyst.name)).toEqual(expect.arrayContaining(['events', 'sum_since']));
  });

  it('loses them to migrate, after a dump has been restored there', async () => {
    const url = await createDatabase();
    await runSql(url, `${BY_DEFAULT}; ${SO_FAR}`);

    expect(await migrateDatabase(settingsOf(url))).toEqual([]);

    expect(await reachOf(url, anonymous)).toEqual(OTHER_APPLICATION);
  });
});

describe('a server whose role does not own the tables', () => {
  type Role = Awaited<ReturnType<typeof createRole>>;
  let superuser: string;
  let owner: Role;
  let server: Role;
  let ledger: Ledger;
  let receiver: Receiver;

  beforeAll(async () => {
    superuser = await createDatabase({ empty: true });
    [owner, server] = [await createRole(superuser), await createRole(superuser)];
    await runSql(superuser, `ALTER DATABASE ${new URL(superuser).pathname.slice(1)} OWNER TO ${owner.name}`);
    await runSql(superuser, HARDENED);
    const migrated = await runCli(['migrate', '--serve-as', server.name], { env: { DATABASE_URL: owner.url } });
    expect(migrated).toMatchObject({ code: 0, stdout: expect.stringMatching(/Applied Journal.*may serve/s) });
    receiver = await startReceiver();
    const env = { DATABASE_URL: server.url, LEDGER_WEBHOOK_ALLOW_PRIVATE: 'true' };
    ledger = await startLedger({ sandbox: true, env });
  });
  afterAll(() => Promise.all([ledger?.stop(), receiver?.close()]));

  it('keeps the books, keys and webhooks, and can rebuild and verify them', async () => {
    const { api } = ledger;
    await writeEveryEventType(ledger);
    const key = await createKey(ledger, ['audit']);
    await key.api.get('/v1/reports/rollup').expect(200);
    await api.delete(`/v1/keys/${key.id}`).expect(204);
    const { body: webhook } = await api
      .post('/v1/webhooks')
      .send({ url: receiver.url, events: ['entry.created'] })
      .expect(201);
    await api.post(`/v1/webhooks/${webhook.id}/secret`).expect(({ ok }) => expect(ok).toBe(true));
    await api.post('/v1/accounts/ada/topups').send({ amount: 1 }).expect(201);
    await eventually(() => expect(receiver.received()).not.toEqual([]));
    await api.delete(`/v1/webhooks/${webhook.id}`).expect(204);
    await ledger.sql('UPDATE daily_usage SET consumed = consumed + 1');

    expect(await ledger.cli(['rebuild'])).toMatchObject({ code: 0, stdout: expect.stringContaining('daily_usage') });
    expect(await ledger.cli(['verify'])).toMatchObject({ code: 0 });
    expect(ledger.output()).not.toContain('permission denied');
  });

  it('replays and refuses without the rights that only a standby calls for', async () => {
    const account = await openAccount(ledger, { credits: 5 });
    await account.post('consumptions', { amount: 5 }, 'once').expect(201);

    await account.post('consumptions', { amount: 5 }, 'once').expect(201).expect('idempotent-replayed', 'true');
    await account.post('consumptions', { amount: 5 }).expect(402);
  });

  it('reaches everything that any migration made', async () => {
    expect(await reachOf(superuser, server.name)).toEqual(await reachOf(superuser, owner.name));
  });

  it('can neither alter an append-only table nor switch its guard off', async () => {
    const guarded = await ledger.sql(`SELECT tgrelid::regclass AS table FROM pg_trigger WHERE tgname = 'append_only'`);
    expect(guarded.map(({ table }) => table)).toEqual(expect.arrayContaining(['events', 'positions', 'changes']));

    for (const statement of [
      ...guarded.flatMap(({ table }) => [
        `ALTER TABLE ${table} DISABLE TRIGGER append_only`,
        `DROP TRIGGER append_only ON ${table}`,
        `DROP TABLE ${table} CASCADE`,
        `DELETE FROM ${table}`,
        `TRUNCATE ${table}`,
      ]),
      `CREATE OR REPLACE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END'`,
      'CREATE TRIGGER planted BEFORE UPDATE ON wallets EXECUTE FUNCTION refuse_change()',
      'DELETE FROM migrations',
      `SET ROLE ${owner.name}`,
    ]) {
      expect([statement, await ledger.sql(statement).catch(({ code }) => code)]).toEqual([statement, '42501']);
    }
  });

  it('is told what the owner must run, when it lacks a new table or a migration', async () => {
    const advice = `credit-ledger migrate --serve-as ${server.name}`;
    await runSql(owner.url, `REVOKE ALL ON changes FROM ${server.name}`);
    await expect(startUp(server.url)).rejects.toThrow(advice);
    await expect(migrateDatabase(settingsOf(server.url))).rejects.toThrow('does not own the ledger');
    await migrateDatabase(settingsOf(owner.url), server.name);
    await startUp(server.url);

    const old = await restoreFrozenLedger();
    const role = await createRole(old);
    await expect(startUp(role.url)).rejects.toThrow(`--serve-as ${role.name}`);
    await runSql(old, `GRANT SELECT ON migrations TO ${role.name}`);
    await expect(startUp(role.url)).rejects.toThrow(`--serve-as ${role.name}`);
    await migrateDatabase(settingsOf(old), role.name);
    await startUp(role.url);
  });

  it('cannot be a role that could switch the guards off, or that does not exist', async () => {
    const heir = await createRole(superuser, `IN ROLE ${owner.name}`);
    const maker = await createRole(superuser, 'CREATEROLE');

    const mighty = [owner.name, heir.name, maker.name, new URL(superuser).username];
    for (const right of [
      'pg_execute_server_program',
      'pg_write_server_files',
      'pg_read_server_files',
      'EXECUTE ON FUNCTION lo_export',
      'SET ON PARAMETER session_replication_role',
      'ALTER SYSTEM ON PARAMETER archive_command',
    ]) {
      const group = await createRole(superuser);
      await runSql(superuser, `GRANT ${right} TO ${group.name}`);
      mighty.push((await createRole(superuser, `NOINHERIT IN ROLE ${group.name}`)).name);
    }

    for (const role of mighty) {
      await expect(migrateDatabase(settingsOf(owner.url), role)).rejects.toThrow('could switch the guards off');
    }
    await expect(migrateDatabase(settingsOf(owner.url), 'no"body')).rejects.toThrow('There is no role');
  });
});

describe("the manual's recipe, run by an admin who is no superuser,", () => {
  const manual = readFileSync(join(__dirname, '../../docs/operations.md'), 'utf8');

  /** Runs it under names of this test's own, in a database that the admin owns. */
  async function follow(heading: string) {
    const url = await createDatabase({ empty: true });
    const [app, admin] = [new URL(url).pathname.slice(1), await createRole(url, 'CREATEROLE CREATEDB')];
    await runSql(url, `ALTER DATABASE ${app} OWNER TO ${admin.name}`);
    const recipe = /```sql\n(.*?)\n```/s.exec(manual.slice(manual.indexOf(`### ${heading}`)))![1]!;
    const own = (text: string) => text.replace(/\b\w*ledger\w*/g, `$&_${app}`).replace(/\bapp\b/, app);
    for (const statement of own(recipe).split('\n')) await runSql(admin.url, statement.replace('…', 'secret'));
    const urlOf = (role: string, database: string) =>
      Object.assign(new URL(url), { username: own(role), password: 'secret', pathname: own(database) }).href;
    return { own, urlOf };
  }

  it('makes an owner and a serving role', async () => {
    const { own, urlOf } = await follow('A role that cannot switch the guards off');

    expect(await migrateDatabase(settingsOf(urlOf('ledger_owner', 'ledger')), own('ledger_server'))).not.toEqual([]);
    await startUp(urlOf('ledger_server', 'ledger'));
  });

  it('makes a schema of its own', async () => {
    const { own, urlOf } = await follow('Sharing a database');
    const url = urlOf('credit_ledger', 'app');

    await startUp(url);
    expect(await runSql(url, `TABLE ${own('credit_ledger')}.accounts`)).toEqual([]);
  });
});
