import { openDatabase } from '@app/database';
import { type Migration, migrations, offlineMigrations } from '@app/migrations';
import { readSettings } from '@app/settings';
import { Client } from 'pg';
import { createDatabase, eventually, runSql } from '../support';
import { followSchemaAdvice } from './schema-advice';

async function open(url: string, migrate = true) {
  const database = await openDatabase(readSettings({ DATABASE_URL: url }), { migrate });
  await database.close();
}

it('applies each migration once when several servers start on an empty database', async () => {
  const url = await createDatabase({ empty: true });

  await Promise.all([open(url), open(url), open(url)]);
  await open(url);

  expect(await runSql(url, 'SELECT FROM migrations')).toHaveLength(offlineMigrations.length + migrations.length);
});

it('leaves the database as it was when a migration fails', async () => {
  const url = await createDatabase({ empty: true });
  await runSql(url, 'CREATE TABLE api_keys ()');

  await expect(open(url)).rejects.toThrow('could not be migrated: relation "api_keys" already exists');

  expect(await runSql(url, `SELECT tablename FROM pg_tables WHERE schemaname = 'public'`)).toEqual([
    { tablename: 'api_keys' },
  ]);
});

it('lets no command but serve migrate', async () => {
  await expect(open(await createDatabase({ empty: true }), false)).rejects.toThrow('holds no ledger yet');
});

describe('an upgrade', () => {
  const known = migrations.length;
  const later: Migration = {
    name: 'Later1890000000000',
    indexes: [{ name: 'accounts_by_name', on: 'accounts (lower(name))', unique: true }],
    blocking: ['DROP INDEX accounts_by_age', 'ALTER TABLE holds ADD note text'],
  };
  const addAccount = (name: string) =>
    `INSERT INTO accounts (id, kind, name, created_at) VALUES (gen_random_uuid(), 'user', '${name}', now())`;
  const indexes = async (url: string) =>
    runSql(url, `SELECT indisvalid FROM pg_index WHERE indexrelid::regclass::text IN ('accounts_by_name', 'by_note')`);
  const isWaiting = async (url: string, statement: string) =>
    expect(
      await runSql(
        url,
        `SELECT FROM pg_stat_activity
         WHERE datname = current_database() AND wait_event_type = 'Lock' AND query LIKE $1`,
        [statement],
      ),
    ).toHaveLength(1);

  /** Leaves a transaction open after this statement, and returns what ends it. */
  async function begin(url: string, statement: string): Promise<() => Promise<void>> {
    const client = new Client(url);
    await client.connect();
    await client.query(`BEGIN; ${statement}`);
    return () => client.end();
  }

  afterEach(() => migrations.splice(known));

  it('builds an index beside writes, once, when several servers start', async () => {
    const url = await createDatabase();
    const end = await begin(url, addAccount('slow'));
    migrations.push(later);

    const opening = Promise.all([open(url), open(url)]);
    await eventually(() => isWaiting(url, 'CREATE UNIQUE INDEX CONCURRENTLY%'));
    await runSql(url, addAccount('meanwhile'));
    await end();
    await opening;

    expect(await indexes(url)).toEqual([{ indisvalid: true }]);
    expect(await runSql(url, `SELECT FROM migrations WHERE name = '${later.name}'`)).toHaveLength(1);
  });

  it('builds an index again that was left half built', async () => {
    const url = await createDatabase();
    await runSql(url, `${addAccount('twin')}; ${addAccount('Twin')}`);
    migrations.push(later);
    await expect(open(url)).rejects.toThrow('could not create unique index "accounts_by_name"');
    expect(await indexes(url)).toEqual([{ indisvalid: false }]);

    await runSql(url, `DELETE FROM accounts WHERE name = 'Twin'`);
    await open(url);

    expect(await indexes(url)).toEqual([{ indisvalid: true }]);
  });

  it('lets writes go on while it cannot get a lock, and tries again', async () => {
    const url = await createDatabase();
    const end = await begin(url, 'SELECT FROM holds');
    migrations.push({ ...later, indexes: [] });

    const opening = open(url);
    await eventually(() => isWaiting(url, 'LOCK TABLE % IN ACCESS EXCLUSIVE MODE'));
    await runSql(url, 'SELECT FROM wallets FOR UPDATE');
    await end();
    await opening;

    expect(await runSql(url, 'SELECT note FROM holds')).toEqual([]);
  });

  it("skips a release, though the next one's index needs its column", async () => {
    const url = await createDatabase();
    migrations.push(later, {
      name: 'Next1890000000001',
      indexes: [{ name: 'by_note', on: 'holds (note)' }],
      blocking: [],
    });

    await open(url);

    expect(await indexes(url)).toEqual([{ indisvalid: true }, { indisvalid: true }]);
  });
});

describe("a schema that has another application's tables", () => {
  it.each([
    ['migrations of TypeORM', `CREATE TABLE migrations AS SELECT 1 AS id, 1 AS timestamp, 'Users1' AS name`],
    ['migrations of another shape', 'CREATE TABLE migrations (migration text, batch int)'],
    ['accounts', 'CREATE TABLE accounts (id int)'],
    ['a type named plans', `CREATE TYPE plans AS ENUM ('free')`],
  ])('is refused with advice that works, given %s', async (_what, theirs) => {
    const url = new URL(await createDatabase({ empty: true }));
    await runSql(url.href, theirs);

    const refusal = await open(url.href).catch((error) => error);
    expect(refusal).toMatchObject({ name: 'UserError', message: expect.stringContaining('a schema of its own') });
    url.href = await followSchemaAdvice(url.href, refusal.message);

    await open(url.href);
    expect(await runSql(url.href, `SELECT schemaname FROM pg_tables WHERE tablename = 'events'`)).toEqual([
      { schemaname: url.username },
    ]);
  });
});
