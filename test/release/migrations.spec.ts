import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { offlineMigrations } from '@app/migrations';
import { DataSource } from 'typeorm';
import { CHECKOUT, createDatabase, runSql } from '../support';
import { restoreFrozenLedger } from './support/fixtures';

// Databases in use have run these, and would never get a change to one. Add a migration instead.
const RELEASED = {
  '1790000000001-journal.ts': '0b2d2d9da2fd82952b00cf86ff3cec98f954296c3c32b45f11d3b48c7945fdb9',
  '1790000000002-read-models.ts': '04f79b7a4537c0180f7dbce609100d8895dfa00eed4144278a62a4c461d0d38f',
  '1790000000003-api-keys.ts': '4c78f29960a8081f8ea881c58261c64f28ceb5a144bf7b58879f6d15141af564',
  '1790000000004-webhooks.ts': '2716080c2600f91ddf2113013ff2acb544712f068efa68aeee60de7e5e1275eb',
};

/** Every definition in the queue's schema, but for the partitions that each webhook adds. */
const QUEUE_SCHEMA = `
  WITH tables AS (
    SELECT oid, relname FROM pg_class
    WHERE relnamespace = 'webhook_queue'::regnamespace AND relkind IN ('r', 'p') AND NOT relispartition)
  SELECT concat_ws(' ', relname, attnum, attname, format_type(atttypid, atttypmod), attnotnull, pg_get_expr(adbin, adrelid))
  FROM tables JOIN pg_attribute ON attrelid = tables.oid AND attnum > 0
  LEFT JOIN pg_attrdef ON (adrelid, adnum) = (attrelid, attnum)
  UNION ALL SELECT relname || ' ' || pg_get_constraintdef(c.oid) FROM tables JOIN pg_constraint c ON conrelid = tables.oid
  UNION ALL SELECT pg_get_indexdef(indexrelid) FROM tables JOIN pg_index ON indrelid = tables.oid
  UNION ALL SELECT regexp_replace(pg_get_functiondef(oid), '\\s+', ' ', 'g') FROM pg_proc
    WHERE pronamespace = 'webhook_queue'::regnamespace
  UNION ALL SELECT enum_range(NULL::webhook_queue.job_state)::text
  UNION ALL SELECT 'version ' || version FROM webhook_queue.version
  ORDER BY 1`;

describe('the released migrations', () => {
  it.each(Object.entries(RELEASED))('still have the text of %s', (file, hash) => {
    const text = readFileSync(join(CHECKOUT, 'migrations', file), 'utf8').replaceAll('\r\n', '\n');
    expect(createHash('sha256').update(text).digest('hex')).toBe(hash);
  });

  // The webhooks' migration runs a script from the installed pg-boss, so its own text does not settle what it does.
  it('create the queue that they created in the release', async () => {
    const url = await createDatabase({ empty: true });
    const released = offlineMigrations.slice(0, Object.keys(RELEASED).length);
    const source = await new DataSource({ type: 'postgres', url, migrations: released }).initialize();
    await source.runMigrations().finally(() => source.destroy());

    expect(await runSql(url, QUEUE_SCHEMA)).toEqual(await runSql(await restoreFrozenLedger(), QUEUE_SCHEMA));
  });
});
