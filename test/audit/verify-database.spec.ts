import { APPEND_ONLY_TABLES, Fault, ReadModelFault, rebuild, verifyDatabase } from '@app/audit';
import type { Pool } from '@app/database';
import { ACCOUNT_TABLES, LEDGER_TABLES } from '@app/projections';
import { createDatabase, runCli, runSql } from '../support';
import { ACME, ADA, BOB } from './support/every-event';
import { edited, rewritten, VICTIM } from './support/forgeries';
import {
  checkpointOf,
  frozenEvents,
  oneByOne,
  openPool,
  rehashed,
  storeEvents,
  storeFrozenPlan,
  unguarded,
} from './support/journal';

const EVENTS = frozenEvents();
const UNSEALED = 2;
const SEALED = EVENTS.slice(0, -UNSEALED);
const LAST = EVENTS.at(-1);
const AT_VICTIM = { position: VICTIM.position, account_id: ADA };
const VICTIM_ROW = `account_id = '${ADA}' AND version = ${VICTIM.version}`;
const LAST_ROW = `account_id = '${LAST.account_id}' AND version = ${LAST.version}`;
const READ_MODELS = [...ACCOUNT_TABLES, ...LEDGER_TABLES.map(({ table }) => table)];
const ORDINARY = ['events', 'positions', 'idempotency_aliases', 'api_keys', 'deliveries'];
const TABLES = [
  'accounts',
  'unsealed',
  'checkpoint',
  'changes',
  'plan_versions',
  'price_versions',
  ...ORDINARY,
  ...READ_MODELS,
];

let url: string;
let pool: Pool;

// No server runs here, so the last events stay unsealed. Each test starts from a saved copy of every table.
beforeAll(async () => {
  url = await createDatabase();
  pool = await openPool(url);
  await storeEvents(pool, EVENTS, UNSEALED);
  await storeFrozenPlan(pool);
  await rebuild(pool);
  await pool.query(
    `CREATE SCHEMA saved; ${TABLES.map((table) => `CREATE TABLE saved.${table} AS TABLE ${table}`).join(';')}`,
  );
});
afterEach(async () => {
  const writable = await pool.query<{ name: string; columns: string }>(
    `SELECT name, string_agg(quote_ident(attname), ', ') AS columns FROM unnest($1::text[]) AS name, pg_attribute
     WHERE attrelid = name::regclass AND attnum > 0 AND NOT attisdropped AND attgenerated = '' GROUP BY name`,
    [TABLES],
  );
  const restore = (table: string) => {
    const { columns } = writable.find(({ name }) => name === table)!;
    return `DELETE FROM ${table};
      INSERT INTO ${table} (${columns}) OVERRIDING SYSTEM VALUE SELECT ${columns} FROM saved.${table}`;
  };
  await unguarded(pool, TABLES.map(restore).join(';'));
});
afterAll(() => pool.close());

async function replaceJournal(events: any[]) {
  await unguarded(
    pool,
    `DELETE FROM events; DELETE FROM positions; DELETE FROM unsealed;
    UPDATE checkpoint SET position = 0, digest = decode(repeat('00', 32), 'hex')`,
  );
  await storeEvents(pool, events);
}

async function expectFault(result: Promise<unknown>, place: object, reason: RegExp) {
  await expect(result).rejects.toThrow(Fault);
  await expect(result).rejects.toMatchObject({ place, reason: expect.stringMatching(reason) });
}

/** Every account's rows, and the ledger-wide sums. */
async function readModels(schema: string) {
  const sums = LEDGER_TABLES.map(
    ({ table, key, add }) =>
      `SELECT ${key}, ${add.map((column) => `sum(${column})`)} FROM ${schema}.${table} GROUP BY ${key}`,
  );
  const queries = [...['accounts', ...ACCOUNT_TABLES].map((table) => `TABLE ${schema}.${table}`), ...sums];
  return pool.query(
    queries.map((query, n) => `SELECT ${n}, one::text FROM (${query}) AS one`).join(' UNION ALL ') + ' ORDER BY 1, 2',
  );
}

describe('PostgreSQL', () => {
  const changes = (table: string) => [
    `UPDATE ${table} SET version = version`,
    `DELETE FROM ${table}`,
    `TRUNCATE ${table}`,
  ];

  it.each([...changes('events'), ...changes('positions')])(
    'refuses %s, also in the replica role',
    async (statement) => {
      await expect(runSql(url, statement)).rejects.toThrow(/append-only/);
      await expect(runSql(url, `SET session_replication_role = replica; ${statement}`)).rejects.toThrow(/append-only/);
    },
  );

  it('refuses a change that comes as an upsert or a merge', async () => {
    const upsert = `INSERT INTO events TABLE events ON CONFLICT (account_id, version) DO UPDATE SET type = 'x'`;
    const merge = 'MERGE INTO events USING accounts ON accounts.id = account_id WHEN MATCHED THEN DELETE';
    for (const statement of [upsert, merge]) await expect(runSql(url, statement)).rejects.toThrow(/append-only/);
  });
});

describe('an untouched database', () => {
  it('verifies, with the events that await the sealer', async () => {
    const checkpoint = checkpointOf(SEALED);
    expect(await verifyDatabase(pool, { checkpoint })).toEqual({
      events: EVENTS.length,
      accounts: 3,
      checkpoint,
      changes: expect.objectContaining({ number: 1 }),
    });
  });

  it('is not written to by a rebuild', async () => {
    const revisions = () =>
      pool.query('SELECT xmin::text FROM wallets UNION ALL SELECT xmin::text FROM ledger_postings');
    const before = await revisions();
    expect(await rebuild(pool)).toMatchObject({ tables: [], repairedAccounts: 0 });
    expect(await revisions()).toEqual(before);
  });

  it('verifies for a role that looks in temporary tables last', async () => {
    const other = await openPool(`${url}&options=${encodeURIComponent('-c search_path=public,pg_temp')}`);
    expect(await other.query('SHOW search_path')).toEqual([{ search_path: 'public,pg_temp' }]);
    await expect(verifyDatabase(other).finally(() => other.close())).resolves.toMatchObject({ accounts: 3 });
  });
});

describe('a tampered journal', () => {
  const cut = `DELETE FROM unsealed; DELETE FROM events WHERE (account_id, version) NOT IN (SELECT account_id, version FROM positions WHERE position <= 20)`;
  const swap = (a: number, b: number) => `UPDATE positions SET position = -position WHERE position IN (${a}, ${b});
    UPDATE positions SET position = ${a + b} + position WHERE position < 0`;
  const atLast = { account_id: LAST.account_id, version: LAST.version };

  it.each<[string, string, object, RegExp]>([
    ['an edited amount', `UPDATE events SET delta = -25 WHERE ${VICTIM_ROW}`, AT_VICTIM, /altered/],
    ['an amount past 2^53', `UPDATE events SET delta = -9007199254740993 WHERE ${VICTIM_ROW}`, AT_VICTIM, /altered/],
    ['an edited posting', `UPDATE events SET credit = 'expired' WHERE ${VICTIM_ROW}`, AT_VICTIM, /altered/],
    ['details that are no object', `UPDATE events SET details = 'null' WHERE ${VICTIM_ROW}`, AT_VICTIM, /altered/],
    [
      'an idempotency key hidden from its index',
      `UPDATE events SET idempotency_key = NULL, details = details::jsonb || '{"idempotency_key": "job-1"}' WHERE ${VICTIM_ROW}`,
      AT_VICTIM,
      /outside its column/,
    ],
    ['a removed event', `DELETE FROM events WHERE ${VICTIM_ROW}`, AT_VICTIM, /missing/],
    ['a removed position', `DELETE FROM positions WHERE ${VICTIM_ROW}`, { position: VICTIM.position }, /missing/],
    ['a cut tail', cut, { position: 21 }, /missing/],
    [
      'a tail cut with its positions',
      `${cut}; DELETE FROM positions WHERE position > 20`,
      { position: 21 },
      /stored checkpoint is at/,
    ],
    ["an account's events swapped", swap(VICTIM.position, VICTIM.position + 1), AT_VICTIM, /reordered/],
    ["two accounts' events swapped", swap(2, 3), { position: SEALED.length }, /not the stored checkpoint's/],
    [
      'an edited checkpoint',
      'UPDATE checkpoint SET digest = sha256(digest)',
      { position: SEALED.length },
      /stored checkpoint/,
    ],
    ['an edit before sealing', `UPDATE events SET delta = -7 WHERE ${LAST_ROW}`, atLast, /altered/],
    ['a removal before sealing', `DELETE FROM events WHERE ${LAST_ROW}`, atLast, /missing/],
    [
      'another hash left for the sealer',
      `UPDATE unsealed SET hashes = array_replace(hashes, decode('${LAST.hash}', 'hex'), decode('00', 'hex'))`,
      atLast,
      /awaits the sealer/,
    ],
    ['events kept from the sealer', 'DELETE FROM unsealed', { account_id: LAST.account_id }, /does not await one/],
  ])('shows %s', async (_, statements, place, reason) => {
    await unguarded(pool, statements);
    await expectFault(verifyDatabase(pool), place, reason);
  });

  it('shows an entry posted to the wrong ledger account, whatever the hashes', async () => {
    await replaceJournal(rehashed(edited(({ data }) => (data.postings[1].ledger_account = 'expired'))));
    await expectFault(verifyDatabase(pool), AT_VICTIM, /and credit consumed/);
  });

  it('shows an entry that draws credits which were not there, whatever the hashes', async () => {
    await replaceJournal(rehashed(edited(({ data }) => (data.draws[0].amount = 250))));
    await expectFault(verifyDatabase(pool), AT_VICTIM, /lacks the 250 credits/);
  });

  it('shows a history rewritten along with its read models only against a kept checkpoint', async () => {
    const checkpoint = checkpointOf(SEALED);
    await replaceJournal(rewritten());
    await expectFault(rebuild(pool, { checkpoint }), { position: SEALED.length }, /rewritten/);
    await rebuild(pool);
    await expect(verifyDatabase(pool)).resolves.toMatchObject({ events: EVENTS.length });
    await expectFault(verifyDatabase(pool, { checkpoint }), { position: SEALED.length }, /rewritten/);
  });

  it('is not built on', async () => {
    await unguarded(
      pool,
      `UPDATE events SET delta = -25 WHERE ${VICTIM_ROW}; DELETE FROM rollups; DELETE FROM ledger_usage`,
    );
    const before = await readModels('public');
    const { code, stderr } = await runCli(['rebuild'], { env: { DATABASE_URL: url } });
    expect({ code, stderr }).toEqual({
      code: 1,
      stderr: expect.stringContaining(`position ${VICTIM.position}, account ${ADA}`),
    });
    expect(await readModels('public')).toEqual(before);
  });
});

describe('tampering that no export shows', () => {
  const alias = (key: string, version: number) =>
    `INSERT INTO idempotency_aliases VALUES ('${ADA}', '${key}', 'backend', 'fingerprint', ${version})`;
  const INVOICED = EVENTS.find(({ data }) => data.stripe_invoice_id).version;
  const nudged = (column: string) =>
    `${column} = timezone('UTC', timezone('UTC', ${column}) + interval '500 microseconds')`;

  it.each<[string, string, object, RegExp]>([
    ['half a millisecond more', `UPDATE events SET ${nudged('recorded_at')} WHERE ${VICTIM_ROW}`, AT_VICTIM, /finer/],
    [
      'a finer time of occurrence',
      `UPDATE events SET ${nudged('occurred_at')} WHERE ${VICTIM_ROW}`,
      AT_VICTIM,
      /finer/,
    ],
    [
      'a finer due time',
      `UPDATE events SET ${nudged('due_at')} WHERE account_id = '${ADA}'`,
      { account_id: ADA },
      /finer/,
    ],
    ['a finer time of a change', `UPDATE changes SET ${nudged('recorded_at')}`, { change: 1 }, /finer/],
    ['a key that makes a consumption a replay', alias('job-2', VICTIM.version), { account_id: ADA }, /"job-2"/],
    ['a key that names a top-up with no invoice', alias('job-2', INVOICED + 1), { account_id: ADA }, /"job-2"/],
    ['a key that names no event', alias('job-2', 999), { account_id: ADA }, /"job-2"/],
    ["a key that hides an event's own", alias('job-1', INVOICED), { account_id: ADA }, /"job-1"/],
    ['an edited plan', 'UPDATE plan_versions SET monthly_credits = 1e6', {}, /version 1 of the plan pro/],
    ['a backdated plan', `UPDATE plan_versions SET changed_at = '2020-01-01Z'`, {}, /version 1 of the plan pro/],
    ['a removed plan', 'DELETE FROM plan_versions', {}, /version 1 of the plan pro/],
    [
      'a price that nobody set',
      `INSERT INTO price_versions VALUES ('chat', 1, '{}')`,
      {},
      /version 1 of the price chat/,
    ],
    [
      'a key that nobody made',
      `INSERT INTO api_keys (id, secret_hash, name, scopes, created_at) VALUES ('${BOB}', '', 'x', '{admin}', now())`,
      {},
      /api_keys and the change log differ/,
    ],
    ['an edited change', `UPDATE changes SET actor = 'x'`, { change: 1 }, /altered/],
  ])('is a fault: %s', async (_, statements, place, reason) => {
    await unguarded(pool, statements);
    await expectFault(verifyDatabase(pool), place, reason);
  });

  it('is not the key of a repeated invoice', async () => {
    await pool.query(alias('invoice-1-again', INVOICED));
    await expect(verifyDatabase(pool)).resolves.toMatchObject({ accounts: 3 });
  });

  const guard = (table: string, when = 'UPDATE OR DELETE OR TRUNCATE', rest = 'EXECUTE FUNCTION refuse_change()') =>
    `CREATE OR REPLACE TRIGGER append_only BEFORE ${when} ON ${table} FOR EACH STATEMENT ${rest}`;

  it.each([
    ...APPEND_ONLY_TABLES.map((table) => [table, `ALTER TABLE ${table} DISABLE TRIGGER append_only`]),
    ['events', 'ALTER TABLE events ENABLE REPLICA TRIGGER append_only'],
    ['events', 'DROP TRIGGER append_only ON events'],
    ['events', guard('events', 'UPDATE OR TRUNCATE')],
    ['events', guard('events', 'UPDATE OF id OR DELETE OR TRUNCATE')],
    ['events', guard('events', undefined, 'WHEN (false) EXECUTE FUNCTION refuse_change()')],
    ['events', guard('events', undefined, 'EXECUTE FUNCTION suppress_redundant_updates_trigger()')],
  ])('is a fault: the guard of %s after %s', async (table, statement) => {
    await oneByOne(pool, statement);
    const result = verifyDatabase(pool).finally(() => oneByOne(pool, guard(table)));
    await expectFault(result, {}, new RegExp(`guard of the table ${table} `));
  });

  it('is looked for in every table that has a guard', async () => {
    const guarded = await pool.query<any>(
      `SELECT tgrelid::regclass::text FROM pg_trigger WHERE tgname = 'append_only'`,
    );
    expect(guarded.map(({ tgrelid }) => tgrelid).sort()).toEqual([...APPEND_ONLY_TABLES].sort());
  });

  it('is reported by a rebuild, which repairs the read models and exits 1', async () => {
    await pool.query(`${alias('job-2', VICTIM.version)}; DELETE FROM rollups`);
    await expect(verifyDatabase(pool)).rejects.not.toThrow(ReadModelFault);
    const { code, stderr } = await runCli(['rebuild'], { env: { DATABASE_URL: url } });
    expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringMatching(/^Fault: .*"job-2".*\n.*1 fault/) });
    expect(await readModels('public')).toEqual(await readModels('saved'));
  });
});

describe('a read model edited by hand', () => {
  const STRANGER = '00000000-0000-4000-8000-0000000000ff';
  const of = (account: string) => `WHERE account_id = '${account}'`;

  it.each<[string, string | undefined, RegExp]>([
    [`UPDATE wallets SET balance = 9000 ${of(BOB)}`, BOB, /wallets .* balance 9000 instead of 17/],
    [`UPDATE wallets SET version = version + 1 ${of(ADA)}`, ADA, /wallets .* version/],
    [`UPDATE terms SET overdraft_limit = 4000 ${of(BOB)}`, BOB, /terms .* overdraft_limit 4000 instead of 40/],
    [`UPDATE grants SET expires_at = NULL ${of(ADA)}`, ADA, /grants .* row for id .* expires_at null/],
    [
      `UPDATE holds SET status = 'open' WHERE status = 'captured'`,
      ACME,
      /holds .* status "open" instead of "captured"/,
    ],
    [`DELETE FROM members WHERE member_id = '${BOB}'`, ACME, /members .* lacks the row for member_id/],
    [`INSERT INTO daily_usage VALUES ('${STRANGER}', 1, '2026-01-10', NULL, NULL, 5)`, STRANGER, /daily_usage/],
    [`UPDATE daily_refunds SET day = day + 1 ${of(ADA)}`, ADA, /daily_refunds/],
    [`UPDATE agent_names SET name = E'\\x1b[2J\\n'`, ADA, /agent_names .* "\\u001b\[2J\\n" instead of "Scout"/],
    [`UPDATE rollups SET consumed = 9007199254740993 ${of(BOB)}`, BOB, /rollups .* 9007199254740993 instead of 130/],
    [
      `INSERT INTO wallets SELECT (json_populate_record(wallets, '{"account_id": "${STRANGER}"}')).* FROM wallets ${of(BOB)}`,
      STRANGER,
      /wallets/,
    ],
    [`UPDATE ledger_postings SET amount = amount + 1 WHERE credit = 'expired'`, undefined, /ledger_postings .* amount/],
    [`UPDATE ledger_usage SET event_count = 9 WHERE dimension = 'latest'`, undefined, /ledger_usage .* "latest"/],
    [`DELETE FROM ledger_usage WHERE consumed = 0 AND dimension <> 'latest'`, undefined, /ledger_usage .* lacks/],
    [
      `INSERT INTO ledger_usage VALUES (1, '2020-01-01', 0, 'model', NULL, 5)`,
      undefined,
      /ledger_usage .* "2020-01-01"/,
    ],
    [`UPDATE accounts SET kind = 'user'`, ACME, /accounts .* kind "user" instead of "organization"/],
    [
      `UPDATE accounts SET external_id = NULL WHERE id = '${ADA}'; UPDATE accounts SET external_id = 'ada' WHERE id = '${BOB}'`,
      ADA,
      /accounts/,
    ],
    [`DELETE FROM accounts WHERE id = '${BOB}'`, BOB, /accounts .* lacks/],
    [`INSERT INTO accounts (id, kind, created_at) VALUES ('${STRANGER}', 'user', now())`, STRANGER, /accounts/],
    [`TRUNCATE ${READ_MODELS}`, ADA, /wallets .* lacks/],
  ])('is found and then rebuilt: %s', async (statement, account_id, reason) => {
    await pool.query(statement);
    const result = verifyDatabase(pool);
    await expectFault(result, { account_id }, reason);
    await expect(result).rejects.toThrow(ReadModelFault);

    await rebuild(pool);
    expect(await readModels('public')).toEqual(await readModels('saved'));
  });

  it('keeps the name of an account whose row is rebuilt', async () => {
    await pool.query(`UPDATE accounts SET name = 'Bob', external_id = 'robert' WHERE id = '${BOB}'`);
    await rebuild(pool);
    expect(await pool.query(`SELECT name, external_id FROM accounts WHERE id = '${BOB}'`)).toEqual([
      { name: 'Bob', external_id: 'bob' },
    ]);
  });

  it('is corrected once by several rebuilds at once', async () => {
    await pool.query(`TRUNCATE ${READ_MODELS}`);
    await Promise.all([rebuild(pool), rebuild(pool), rebuild(pool)]);
    expect(await readModels('public')).toEqual(await readModels('saved'));
  });

  it('has nowhere to hide: every table by account or by lane is replayed, or is known to be no read model', async () => {
    const tables = await pool.query<{ name: string }>(
      `SELECT table_name::text AS name FROM information_schema.columns WHERE table_schema = 'public' AND column_name IN ('account_id', 'lane')`,
    );
    expect(tables.map(({ name }) => name).sort()).toEqual([...READ_MODELS, ...ORDINARY].sort());
  });
});

it('exits 2, not 1, when the database cannot be read', async () => {
  const absent = url.replace(/\/test_\w+/, '/absent');
  expect(await runCli(['verify'], { env: { DATABASE_URL: absent } })).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/^credit-ledger: Cannot connect.*\n$/),
  });
});
