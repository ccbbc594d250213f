import { Database, DatabaseUnavailable, Pool, Rows, type Sql, sqlState } from '@app/database';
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

describe("a pipelined transaction's look-up", () => {
  const LOOK_UP = 'SELECT text FROM notes WHERE text = $1';
  const lookUp = (text: string) => pool.pipelined(async (tx) => [await tx.query(LOOK_UP, [text])]);
  const runsOfItsPlans = () =>
    pool.query('SELECT generic_plans + custom_plans AS runs FROM pg_prepared_statements WHERE statement = $1', [
      LOOK_UP,
    ]);
  afterEach(() => jest.restoreAllMocks());

  it('stays prepared for a second, and is then prepared afresh', async () => {
    const now = jest.spyOn(performance, 'now').mockReturnValue(1e9);
    await pool.query(`INSERT INTO notes VALUES ('a')`);
    for (let run = 0; run < 7; run++) expect(await lookUp('a')).toEqual([{ text: 'a' }]);
    expect(await runsOfItsPlans()).toEqual([{ runs: 7 }]);

    now.mockReturnValue(1e9 + 1000);
    expect(await lookUp('b')).toEqual([]);
    expect(await runsOfItsPlans()).toEqual([{ runs: 1 }]);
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

  it('commits durably where the default is not to, and leaves no setting behind', async () => {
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
    expect(await careless.query(`SELECT name FROM pg_settings WHERE source = 'session'`)).toEqual([]);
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
