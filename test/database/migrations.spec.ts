import { openDatabase } from '@app/database';
import { migrations } from '@app/migrations';
import { readSettings } from '@app/settings';
import { createDatabase, runSql } from '../support';
import { followSchemaAdvice } from './schema-advice';

async function open(url: string, migrate = true) {
  const database = await openDatabase(readSettings({ DATABASE_URL: url }), { migrate });
  await database.close();
}

it('applies each migration once when several servers start on an empty database', async () => {
  const url = await createDatabase({ empty: true });

  await Promise.all([open(url), open(url), open(url)]);
  await open(url);

  expect(await runSql(url, 'SELECT FROM migrations')).toHaveLength(migrations.length);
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
