import { migrateDatabase } from '@app/database';
import { readSettings } from '@app/settings';
import { CHECKOUT, createDatabase, runSql } from '../support';
import { LATEST_RELEASE, RELEASES } from './releases';
import { readFixture, restoreFrozenLedger } from './support/fixtures';
import { migrationHashes } from './support/migration-hashes';

/** It built a library's tables, which a later migration drops. Now it builds just what that one reads of them. */
const REWRITTEN = { '1790000000004-webhooks.ts': '09ce4752dc7f4262b0b03d910e3326da426b3ced1f772a21353e38b69e4d2737' };

/** Every definition in the database, but for an extension's. */
const SCHEMA = `
  WITH schemas AS (SELECT oid, nspname FROM pg_namespace WHERE nspname !~ '^(pg_|information_schema$|extensions$)'),
    relations AS (SELECT * FROM pg_class WHERE relnamespace IN (SELECT oid FROM schemas))
  SELECT 'schema ' || nspname AS definition FROM schemas
  UNION ALL SELECT concat_ws(' ', relname, relkind, reloptions, pg_get_viewdef(oid), pg_get_indexdef(oid)) FROM relations
  UNION ALL SELECT concat_ws(' ', relname, rank() OVER (PARTITION BY relname ORDER BY attnum), attname, attnotnull,
      format_type(atttypid, atttypmod), attcollation::regcollation, attstorage, attidentity, pg_get_expr(adbin, adrelid))
    FROM relations JOIN pg_attribute ON attrelid = relations.oid AND relkind = 'r' AND attnum > 0 AND NOT attisdropped
    LEFT JOIN pg_attrdef ON (adrelid, adnum) = (attrelid, attnum)
  UNION ALL SELECT concat_ws(' ', relname, conname, pg_get_constraintdef(pg_constraint.oid))
    FROM relations JOIN pg_constraint ON conrelid = relations.oid AND contype <> 'n'
  UNION ALL SELECT concat_ws(' ', pg_get_triggerdef(oid), tgenabled) FROM pg_trigger WHERE NOT tgisinternal
  UNION ALL SELECT pg_get_functiondef(oid) FROM pg_proc WHERE pronamespace IN (SELECT oid FROM schemas)
  UNION ALL SELECT 'ours: ' || name FROM schema_objects
  UNION ALL SELECT concat_ws(' ', timestamp, name) FROM migrations
  ORDER BY 1`;

// Databases in use have run these, and would never get a change to one. Add a migration instead.
it('keeps the text of every released migration', () => {
  const released = JSON.parse(readFixture(LATEST_RELEASE, 'migrations.json'));
  expect(migrationHashes(CHECKOUT)).toMatchObject({ ...released, ...REWRITTEN });
});

it.each(RELEASES)('ends with the schema of a new database, from release %s', async (release) => {
  const DATABASE_URL = await restoreFrozenLedger(undefined, release);
  await migrateDatabase(readSettings({ DATABASE_URL }));

  const schema = await runSql(DATABASE_URL, SCHEMA);
  expect(schema).toContainEqual({ definition: expect.stringContaining('CREATE TRIGGER append_only') });
  expect(schema).toEqual(await runSql(await createDatabase(), SCHEMA));
});
