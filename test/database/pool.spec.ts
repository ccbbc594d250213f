import { Database, DatabaseUnavailable, perKey, Pool, Rows, type Sql, sqlState } from '@app/database';
import { KeyRecord } from '@app/keys';
import { once } from 'node:events';
import { type AddressInfo, connect, createServer } from 'node:net';
import { inspect } from 'node:util';
import { createDatabase, runSql } from '../support';

let url: string;
let pool: Pool;
const pools: Pool[] = [];

// One connection each, so that a test also shows in what state the last piece of work left it.
function openPool(address: string, timeoutMs = 10_000) {
  pools.push(new Pool({ name: 'test', url: address, size: 1, timeoutMs }));
  return pools.at(-1)!;
}

beforeAll(async () => {
  url = await createDatabase({ empty: true });
  pool = openPool(url);
  await pool.query('CREATE TABLE notes (text text PRIMARY KEY)');
});
beforeEach(() => pool.query('DELETE FROM notes'));
afterAll(() => Promise.all(pools.map((each) => each.close())));

describe('values', () => {
  it('reads integers, sums and days exactly', async () => {
    const [row] = await pool.query(
      `SELECT 9007199254740991::int8 AS big, 123456789012345678901::numeric AS sum, '2024-02-29'::date AS day,
              '{1,NULL}'::numeric[] AS sums`,
    );

    expect(row).toEqual({ big: 2 ** 53 - 1, sum: 123456789012345678901n, day: '2024-02-29', sums: [1n, null] });
  });

  it('reads bytes in hex, however the session spells them', async () => {
    const escaping = openPool(`${url}&options=-c%20bytea_output%3Descape`);

    expect(await escaping.query(`SELECT decode('5c7800ff', 'hex') AS bytes`)).toEqual([{ bytes: '5c7800ff' }]);
  });

  it('refuses to round a bigint', async () => {
    await expect(pool.query('SELECT 9007199254740993::int8')).rejects.toThrow('cast it to numeric');
  });

  it.each(['UTC', 'America/St_Johns', 'Pacific/Kiritimati', 'Asia/Kolkata'])('reads instants in %s', async (zone) => {
    const instants = ['0001-01-01T00:00:00.000Z', '1880-06-01T12:00:00.120Z', '9999-12-31T23:59:59.999Z'];

    const rows = await pool.transaction(async (tx) => {
      await tx.query(`SET LOCAL timezone = '${zone}'`);
      return tx.query('SELECT unnest($1::timestamptz[]) AS at', [instants.map((instant) => new Date(instant))]);
    });

    expect(rows).toEqual(instants.map((at) => ({ at })));
  });

  function echo(type: any, values: unknown[]) {
    const parameters: unknown[] = [];
    const rows = new Rows(
      { value: type },
      values.map((value) => ({ value })),
    );
    return pool.query<any>(rows.bind(parameters).select, parameters).then((found) => found.map(({ value }) => value));
  }

  it.each([
    ['text', ['', 'NULL', '{"a\\",}', 'é😀'.repeat(25), '€'.repeat(101)]],
    ['bigint', [0, -1, 2 ** 31, -(2 ** 31) - 1, 2 ** 32, -(2 ** 32), Number.MAX_SAFE_INTEGER, Number.MIN_SAFE_INTEGER]],
    ['numeric', [0n, -(10n ** 30n)]],
    ['numeric[]', [[], [1n, 10n ** 30n]]],
    ['boolean', [true, false]],
    ['bytea', ['', '005c78ff']],
    ['date', ['0001-01-01', '1999-12-31', '9999-12-31']],
    ['timestamptz', ['0001-01-01T00:00:00.000Z', '1999-12-31T23:59:59.999Z', '9999-12-31T23:59:59.999Z']],
    ['uuid', ['00000000-0000-0000-0000-000000000000', '0123abcd-ef45-6789-ffff-fedcba987654']],
    ['json', [{ text: '"\\\n😀' }, []]],
  ])('sends a column of %s unchanged', async (type, values) => {
    expect(await echo(type, [...values, null])).toEqual([...values, null]);
    expect(await echo(type, [])).toEqual([]);
  });

  it('sends a column of megabytes unchanged, and a small one after it', async () => {
    const texts = Array.from({ length: 3000 }, (_, n) => `${n}${'é€'.repeat(n % 400)}`);

    expect(await echo('text', texts)).toEqual(texts);
    expect(await echo('text', ['a'])).toEqual(['a']);
  });

  it.each([
    ['uuid', '0123abcd-ef45-6789-ffff-fedcba98765g'],
    ['uuid', '0123abcd'],
    ['bytea', 'abc'],
    ['bigint', 0.5],
    ['timestamptz', 'soon'],
  ])('refuses to send as a %s what is not one: %s', async (type, value) => {
    await expect(async () => echo(type, [value])).rejects.toThrow();
  });
});

describe('a kept plan', () => {
  const ID = '0123abcd-ef45-6789-ffff-fedcba987654';
  const plansOf = (sql: Sql, table: string) =>
    sql.query('SELECT generic_plans, custom_plans FROM pg_prepared_statements WHERE statement LIKE $1', [
      `%FROM ${table} %`,
    ]);
  afterEach(() => jest.restoreAllMocks());

  it('serves the look-up of a single key, once PostgreSQL has tried five of its own', async () => {
    await pool.query(`CREATE TABLE keys (account_id uuid PRIMARY KEY); INSERT INTO keys VALUES ('${ID}')`);
    const lookUp = (tx: Sql) =>
      perKey(tx, { account_id: 'uuid' }, [{ account_id: ID }], (wanted) => `SELECT * FROM keys WHERE ${wanted}`);

    for (let run = 0; run < 8; run++) expect(await pool.pipelined(async (tx) => [await lookUp(tx)])).toHaveLength(1);

    expect(await plansOf(pool, 'keys')).toEqual([{ generic_plans: 3, custom_plans: 5 }]);
  });

  it('that was made for an empty table is made afresh after a second', async () => {
    const now = jest.spyOn(performance, 'now').mockReturnValue(1e9);
    await pool.query('CREATE TABLE grown (n int PRIMARY KEY) WITH (autovacuum_enabled = off); ANALYZE grown');
    // The counters of an open transaction stand still, so their difference is that of the one query.
    const SCANS = `SELECT pg_stat_get_xact_numscans('grown'::regclass) AS scans`;
    const readsWholeTable = () =>
      pool.pipelined(async (tx) => {
        const [before] = await tx.query<any>(SCANS);
        await tx.query('SELECT n FROM grown WHERE n = $1', [1]);
        return [(await tx.query<any>(SCANS))[0].scans > before.scans];
      });
    for (let run = 0; run < 6; run++) await readsWholeTable();
    await pool.query('INSERT INTO grown SELECT generate_series(1, 20000)');

    expect(await readsWholeTable()).toBe(true);
    now.mockReturnValue(1e9 + 1000);
    expect(await readsWholeTable()).toBe(false);
  });

  it('is there for each of 200 texts, and a connection with far more is replaced', async () => {
    const busy = openPool(url);
    const prepare = (from: number, count: number) =>
      busy.pipelined(async (tx) => [
        await Promise.all(Array.from({ length: count }, (_, n) => tx.query(`SELECT ${from + n} + $1`, [1]))),
      ]);
    const kept = () => busy.query('SELECT FROM pg_prepared_statements');

    await prepare(0, 200);
    expect(await kept()).toHaveLength(200);
    await prepare(200, 100);
    expect(await kept()).toHaveLength(0);
  });

  it('is unavailable once, after a migration has changed its columns', async () => {
    const read = () => pool.prepared.query('SELECT * FROM widened WHERE a = $1', [1]);
    await pool.query('CREATE TABLE widened AS SELECT 1 AS a');
    await read();
    await pool.query('ALTER TABLE widened ADD b int');

    await expect(read()).rejects.toThrow(DatabaseUnavailable);
    expect(await read()).toEqual([{ a: 1, b: null }]);
  });

  it('works again after it could not be prepared', async () => {
    const read = () => pool.pipelined(async (tx) => [await tx.query('SELECT n FROM later WHERE n = $1', [1])]);
    expect(sqlState(await read().catch((error) => error))).toBe('42P01');

    await pool.query('CREATE TABLE later AS SELECT 1 AS n');
    expect(await read()).toEqual([{ n: 1 }]);
  });
});

describe('a transaction', () => {
  it('is rolled back when its work throws', async () => {
    const work = async (tx: Sql) => {
      await tx.query(`INSERT INTO notes VALUES ('a')`);
      throw new Error('changed my mind');
    };

    await expect(pool.transaction(work)).rejects.toThrow('changed my mind');
    expect(await pool.query('TABLE notes')).toEqual([]);
  });

  it('does not report success after a failure that its work swallowed', async () => {
    const outcome = pool.transaction((tx) => tx.query('SELECT 1/0').catch(() => 'fine'));

    expect(sqlState(await outcome.catch((error) => error))).toBe('25P02');
  });

  it('cannot be used once it has ended', async () => {
    const leaked = await pool.transaction(async (tx) => tx);

    await expect(leaked.query('SELECT')).rejects.toThrow(DatabaseUnavailable);
  });

  it('commits durably where the default is not to', async () => {
    const careless = openPool(`${url}&options=-c%20synchronous_commit%3Doff`);
    // A deferred trigger runs inside COMMIT.
    await careless.query(`
      CREATE TABLE commits (mode text);
      CREATE FUNCTION note_mode() RETURNS trigger LANGUAGE plpgsql AS
        $$ BEGIN UPDATE commits SET mode = current_setting('synchronous_commit'); RETURN NULL; END $$;
      CREATE CONSTRAINT TRIGGER at_commit AFTER INSERT ON commits INITIALLY DEFERRED
        FOR EACH ROW EXECUTE FUNCTION note_mode()`);

    await careless.transaction((tx) => tx.query('INSERT INTO commits VALUES (NULL)'));

    expect(await careless.query('TABLE commits')).toEqual([{ mode: 'on' }]);
    expect(await careless.query('SHOW synchronous_commit')).toEqual([{ synchronous_commit: 'off' }]);
  });

  it("runs under its own settings whatever the host's are, and leaves none of them to the next", async () => {
    const hostile = [
      'statement_timeout=0',
      'lock_timeout=9s',
      'timezone=Asia/Tokyo',
      'jit=on',
      'client_min_messages=error',
    ];
    const own = openPool(`${url}&options=${encodeURIComponent(hostile.map((one) => `-c ${one}`).join(' '))}`);
    const settings = async (sql: Sql) => {
      const names = [...hostile.map((one) => one.split('=')[0]), 'idle_in_transaction_session_timeout'];
      const rows = await sql.query<any>('SELECT current_setting(unnest($1::text[])) AS value', [names]);
      return rows.map(({ value }) => value).join(' ');
    };

    expect(await own.transaction(settings, { timeoutMs: 3000, lockTimeoutMs: 20 })).toBe('3s 20ms UTC off warning 3s');
    expect(await own.transaction(settings)).toBe('10s 0 UTC off warning 10s');
    await expect(own.transaction((tx) => tx.query('SELECT 1/0'))).rejects.toThrow('division by zero');
    expect(await settings(own)).toBe('10s 0 UTC off warning 10s');
  });

  it('gives up on a lock with its SQLSTATE, and on a slow statement as unavailable', async () => {
    await openPool(url).transaction(async (holder) => {
      await holder.query('LOCK notes');
      const blocked = (options: object) => pool.transaction((tx) => tx.query('TABLE notes'), options);

      expect(sqlState(await blocked({ lockTimeoutMs: 20 }).catch((error) => error))).toBe('55P03');
      await expect(blocked({ timeoutMs: 50 })).rejects.toThrow(DatabaseUnavailable);
    });
  });
});

describe('errors', () => {
  it.each([
    ['23505', 'INSERT INTO notes VALUES ($1), ($1)'],
    ['22P02', 'SELECT $1::uuid'],
  ])('keep SQLSTATE %s and none of the values', async (state, text) => {
    for (const attempt of [
      () => pool.query(text, ['hunter2']),
      () => pool.read(KeyRecord, (keys) => keys.query(text, ['hunter2'])),
      () => pool.change(KeyRecord, (keys) => keys.query(text, ['hunter2'])),
    ]) {
      const error = await attempt().catch((thrown) => thrown);

      expect(sqlState(error)).toBe(state);
      expect(inspect(error, { depth: null })).not.toContain('hunter2');
    }
  });

  it('call a killed connection unavailable, and the next query reconnects', async () => {
    await expect(pool.query('SELECT pg_terminate_backend(pg_backend_pid())')).rejects.toThrow(DatabaseUnavailable);

    expect(await pool.query('SELECT 1 AS one')).toEqual([{ one: 1 }]);
  });

  it('drop a connection that has turned read-only', async () => {
    await pool.query('SET default_transaction_read_only = on');

    await expect(pool.query(`INSERT INTO notes VALUES ('a')`)).rejects.toThrow(DatabaseUnavailable);
    await pool.query(`INSERT INTO notes VALUES ('b')`);
    expect(await runSql(url, 'TABLE notes')).toEqual([{ text: 'b' }]);
  });

  it('end the wait for a database that hangs', async () => {
    let hung = false;
    const proxy = createServer((client) => {
      const server = connect(Number(new URL(url).port), '127.0.0.1');
      client.on('data', (data) => hung || server.write(data)).on('close', () => server.destroy());
      server.on('error', () => client.destroy()).pipe(client.on('error', () => undefined));
    }).listen(0, '127.0.0.1');
    await once(proxy.unref(), 'listening');
    const proxied = openPool(url.replace(/:\d+\//, `:${(proxy.address() as AddressInfo).port}/`), 1_000);
    await proxied.query('SELECT');

    hung = true;
    await expect(proxied.query('SELECT')).rejects.toThrow('no answer within 1000 ms');
    hung = false;

    expect(await proxied.query('SELECT 1 AS one')).toEqual([{ one: 1 }]);
    proxy.close();
  });
});

it('sends reports to the read URL, and everything else to the primary', async () => {
  const standby = await createDatabase({ empty: true });
  const database = new Database({ url }, standby);
  const pathOf = async (sql: Sql) => (await sql.query<any>(`SELECT '/' || current_database() AS path`))[0].path;

  const paths = await Promise.all([database.reports, database.writes, database.reads, database.background].map(pathOf));
  await database.close();

  expect(paths).toEqual([standby, url, url, url].map((each) => new URL(each).pathname));
});
