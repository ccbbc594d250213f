import { migrations } from '@app/migrations';
import { Client } from 'pg';
import { createIndex } from '../../libs/database/src/schema/indexes';
import { LATEST_RELEASE } from './releases';
import { restoreFrozenLedger } from './support/fixtures';

/** They hold what an operator sets up, and nothing for an account or an event. */
const SMALL = ['ledger', 'checkpoint', 'plan_versions', 'price_versions', 'webhooks', 'retired_secrets', 'fills'];

/** For each table, what changes when it is rewritten or read, by a query, an index build or a constraint's check. */
const TRACES = `
  SELECT relname, pg_relation_filenode(relid) AS file, seq_scan::int, coalesce(idx_scan, 0)::int AS idx_scan
  FROM pg_stat_xact_user_tables WHERE relname <> ALL ($1)`;

let client: Client;

beforeAll(async () => {
  client = new Client(await restoreFrozenLedger(undefined, LATEST_RELEASE));
  await client.connect();
  await client.query('RESET search_path');
});
beforeEach(() => client.query('BEGIN'));
afterEach(() => client.query('ROLLBACK'));
afterAll(() => client.end());

/** Runs the statements, and names each that touches the rows of a growing table which was there before the first. */
async function slowAmong(statements: readonly string[]): Promise<string[]> {
  const traces = async () => new Map((await client.query(TRACES, [SMALL])).rows.map((row) => [row.relname, row]));
  const slow: string[] = [];
  let before = await traces();
  const tables = [...before.keys()];
  for (const statement of statements) {
    await client.query(statement);
    const after = await traces();
    const touched = tables.filter((table) => after.has(table) && isTouched(before.get(table), after.get(table)));
    slow.push(...touched.map((table) => `${table}: ${statement}`));
    before = after;
  }
  return slow;
}

/** Dropping an index takes its scans out of the count, so only a rise tells. */
function isTouched(before: any, after: any): boolean {
  return after.file !== before.file || after.seq_scan > before.seq_scan || after.idx_scan > before.idx_scan;
}

it('has new migrations that keep writes waiting for no table that grows, and in one step', async () => {
  const { rows: applied } = await client.query('SELECT name FROM migrations');
  const pending = migrations.filter(({ name }) => !applied.some((row) => row.name === name));

  expect(await slowAmong(pending.flatMap(({ preparation = [] }) => preparation))).toEqual([]);
  // This fails for an index that needs what a blocking step adds. It would be built with the older servers stopped.
  for (const index of pending.flatMap(({ indexes = [] }) => indexes)) await client.query(createIndex(index));
  expect(await slowAmong(pending.flatMap(({ blocking }) => blocking))).toEqual([]);
});

it.each([
  'UPDATE wallets SET debt = 0',
  `UPDATE holds SET amount = 1 WHERE account_id = '00000000-0000-0000-0000-000000000000'`,
  'CREATE INDEX ON events (delta)',
  'CREATE TABLE copied AS SELECT * FROM grants',
  'ALTER TABLE grants ADD CHECK (amount >= 0)',
  'ALTER TABLE grants ALTER priority TYPE integer',
  'ALTER TABLE holds ADD token uuid DEFAULT gen_random_uuid()',
  'ALTER TABLE accounts ADD UNIQUE (email)',
])('would not let through %s', async (statement) => {
  expect(await slowAmong([statement])).toHaveLength(1);
});
