import { openDatabase } from '@app/database';
import { migrations } from '@app/migrations';
import { readSettings } from '@app/settings';
import { createDatabase, runSql } from '../support';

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
