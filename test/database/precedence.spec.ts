import { Pool } from '@app/database';
import { execFile, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { type AddressInfo, connect, createServer, type ListenOptions, type Server } from 'node:net';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import { promisify } from 'node:util';
import { runSql, scratchDir } from '../support';
import { startTlsServer } from './tls-server';

type Given = Record<string, string>;
type Source = 'later in the query' | 'query' | 'url' | 'service' | 'variable';

const hasPsql = spawnSync('psql', ['--version']).status === 0;
const [dataDir, folder] = [scratchDir(), scratchDir()];
const certificate = (name: string) => join(dataDir, `postgres/pgdata/${name}.crt`);
const SESSION = `SELECT concat_ws(' ', current_user, current_database(), current_setting('work_mem'),
  (SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid())) AS session`;

let postgres: Awaited<ReturnType<typeof startTlsServer>>;
/** Two ports, each also a socket in `folder`. All lead to the one server, and note that they were used. */
const doors: Server[] = [];
const ports: string[] = [];
let used: string | undefined;

async function openDoor(options: ListenOptions, name: string) {
  const door = createServer((client) => {
    used = name;
    pipeline(client, connect(Number(new URL(postgres.url).port), '127.0.0.1'), client, () => undefined);
  });
  doors.push(door);
  await once(door.listen(options), 'listening');
  return door.address() as AddressInfo;
}

/** A host and a port of this file's own are always given, so that neither client falls back on a default. */
function settingsOf(given: Partial<Record<Source, Given>>) {
  const { user = '', password, host = '', port, dbname = '' } = given.url ?? {};
  const login = user || password ? `${user}${password ? `:${password}` : ''}@` : '';
  const pairs = (...sources: Source[]) => sources.flatMap((source) => Object.entries(given[source] ?? {}));
  const query = pairs('query', 'later in the query').map(([name, value]) => `${name}=${encodeURIComponent(value)}`);
  const url = `postgres://${login}${encodeURIComponent(host)}${port ? `:${port}` : ''}/${dbname}?${query.join('&')}`;

  const usual = { host: '127.0.0.1', port: ports[0], user: 'ada', password: 'secret', dbname: 'postgres' };
  const env: NodeJS.ProcessEnv = { PATH: process.env.PATH, HOME: folder, PGSERVICEFILE: join(folder, 'services') };
  for (const [name, value] of Object.entries({ ...usual, ...given.variable })) {
    env[name === 'dbname' ? 'PGDATABASE' : `PG${name.replaceAll('_', '').toUpperCase()}`] = value;
  }
  const lines = pairs('service').map((pair) => pair.join('='));
  writeFileSync(env.PGSERVICEFILE!, ['[other]', 'dbname=none', '[ledger]', ...lines, ''].join('\n'));
  return { url, env: { ...env, PGSERVICE: 'ledger' } };
}

const outcomeOf = (session: Promise<string>) =>
  session.then(
    (found) => `${used}: ${found.trim()}`,
    () => 'refused',
  );

function byLedger(given: Parameters<typeof settingsOf>[0]) {
  const pool = new Pool({ name: 'test', ...settingsOf(given), size: 1, timeoutMs: 10_000 });
  const rows = pool.query<{ session: string }>(SESSION).finally(() => pool.close());
  return outcomeOf(rows.then(([row]) => row!.session));
}

function byPsql(given: Parameters<typeof settingsOf>[0]) {
  const { url, env } = settingsOf(given);
  return outcomeOf(promisify(execFile)('psql', ['-XAtwc', SESSION, url], { env }).then(({ stdout }) => stdout));
}

(hasPsql ? describe : describe.skip)('a connection goes where and how psql would (needs psql)', () => {
  beforeAll(async () => {
    postgres = await startTlsServer(dataDir);
    await runSql(postgres.url, `CREATE USER ada PASSWORD 'secret'; CREATE USER bob PASSWORD 'secret'`);
    for (const name of ['first', 'second']) {
      const { port } = await openDoor({ host: '127.0.0.1', port: 0 }, `${name} port`);
      await openDoor({ path: join(folder, `.s.PGSQL.${port}`) }, `${name} socket`);
      ports.push(String(port));
    }
  });
  afterAll(async () => {
    for (const door of doors) door.close();
    await postgres?.release();
  });

  // Two values that end differently, and what else it takes for them to.
  const CONTESTS: Record<string, () => [winner: string, loser: string, beside?: Given]> = {
    host: () => ['127.0.0.1', folder],
    port: () => [ports[1]!, ports[0]!],
    user: () => ['bob', 'ada'],
    password: () => ['secret', 'wrong'],
    dbname: () => ['template1', 'postgres'],
    hostaddr: () => ['127.0.0.1', '', { host: folder }],
    options: () => ['-c work_mem=5MB', '-c work_mem=6MB'],
    sslmode: () => ['require', 'disable'],
    sslrootcert: () => [certificate('server'), certificate('other'), { sslmode: 'verify-ca' }],
    ssl_min_protocol_version: () => ['TLSv1.2', 'TLSv1.3', { sslmode: 'require' }],
    channel_binding: () => ['disable', 'require', { sslmode: 'disable' }],
    target_session_attrs: () => ['any', 'read-write', { options: '-c default_transaction_read_only=on' }],
  };

  it.each(Object.entries(CONTESTS))('when %s is given in two places', async (name, contest) => {
    const [winner, loser, beside] = contest();
    const inUrl = ['host', 'port', 'user', 'password', 'dbname'].includes(name) ? (['url'] as const) : [];
    const order: Source[] = ['later in the query', 'query', ...inUrl, 'service', 'variable'];
    const alone = (value: string) => byLedger({ variable: { ...beside, [name]: value } });
    const expected = await alone(winner);
    expect([await alone(loser), 'refused']).not.toContain(expected);

    for (const [place, lower] of order.slice(1).entries()) {
      const given = { [order[place]!]: { [name]: winner }, [lower]: { [name]: loser } };
      given.variable = { ...beside, ...given.variable };
      expect([lower, await byLedger(given), await byPsql(given)]).toEqual([lower, expected, expected]);
    }
  });

  const verified = { sslmode: 'verify-full', sslrootcert: certificate('server') };
  const ENCRYPTED = expect.stringMatching(/^first port: .* t$/);

  it.each([
    [
      "the URL's host beside a socket in PGHOST",
      { url: { host: 'localhost' }, query: verified, variable: { host: folder } },
      ENCRYPTED,
    ],
    [
      'an address under the certified name',
      { query: { ...verified, host: 'localhost', hostaddr: '127.0.0.1' } },
      ENCRYPTED,
    ],
    ['an address under another name', { query: { ...verified, host: 'db.invalid', hostaddr: '127.0.0.1' } }, 'refused'],
    ['ssl=true beside PGSSLMODE', { query: { ssl: 'true' }, variable: { sslmode: 'disable' } }, ENCRYPTED],
    ['requiressl after sslmode', { query: { sslmode: 'disable', requiressl: '1' } }, ENCRYPTED],
    ['a socket in the URL', { url: { host: folder }, query: verified }, expect.stringMatching(/^first socket: .* f$/)],
  ])('with %s', async (_, given, expected) => {
    expect([await byLedger(given), await byPsql(given)]).toEqual([expected, expected]);
  });
});
