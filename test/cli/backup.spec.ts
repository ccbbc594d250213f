import { openEmbedded } from '@app/database';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import supertest from 'supertest';
import { eventually, runCli, runSql, scratchDir, type Server, spawnCli, startServer } from '../support';

const LEDGER_ADMIN_KEY = 'sk_only_for_the_backup_test';
const folder = scratchDir();
const file = join(folder, 'ledger.tar.gz');
const envOf = (name: string) => ({ LEDGER_DATA_DIR: join(folder, name), LEDGER_ADMIN_KEY });
const run = (name: string, ...args: string[]) => runCli(args, { env: envOf(name) });
const api = (server: Server) => supertest.agent(server.url).set('x-api-key', LEDGER_ADMIN_KEY);

const servers: Server[] = [];
async function serve(name: string) {
  servers.push(await startServer(envOf(name)));
  return servers.at(-1)!;
}

function consume(server: Server, n: number) {
  return api(server).post('/v1/accounts/acme/consumptions').set('Idempotency-Key', `c${n}`).send({ amount: 1 });
}

let before: object[];
let acknowledged: object[];

beforeAll(async () => {
  const server = await serve('live');
  await api(server).post('/v1/accounts').send({ external_id: 'acme' }).expect(201);
  await api(server).post('/v1/accounts/acme/topups').send({ amount: 1e6 }).expect(201);
  acknowledged = [];
  const write = async () => acknowledged.push((await consume(server, acknowledged.length).expect(201)).body);
  while (acknowledged.length < 5) await write();
  before = [...acknowledged];

  let done = false;
  const backup = run('live', 'backup', file).finally(() => (done = true));
  while (!done) await write();
  expect(await backup).toMatchObject({ code: 0, stderr: '' });
  await write();
  await server.stop();
});
afterAll(() => Promise.all(servers.map((server) => server.stop())));

describe('a backup taken during writes', () => {
  it('restores to whole books, with everything acknowledged before it began', async () => {
    // As a restore leaves it when it is killed. No process has so high an id.
    mkdirSync(join(folder, 'copy/restore-99999999.partial/pgdata'), { recursive: true });
    expect(await run('copy', 'restore', file)).toMatchObject({ code: 0, stderr: '' });
    expect(readdirSync(join(folder, 'copy'))).toEqual(['postgres']);
    expect(await run('copy', 'verify')).toMatchObject({ code: 0 });
    const copy = await serve('copy');

    const { balance } = (await api(copy).get('/v1/accounts/acme/balance').expect(200)).body;
    const kept = 1e6 - balance;
    expect(kept).toBeGreaterThanOrEqual(before.length);
    expect(kept).toBeLessThan(acknowledged.length);
    for (const n of [0, kept - 1]) {
      await consume(copy, n).expect('Idempotent-Replayed', 'true').expect(201, acknowledged[n]);
    }
    expect((await consume(copy, kept).expect(201)).body.balance_after).toBe(balance - 1);
  });

  it('can be read by its owner alone', () => {
    expect(statSync(file).mode & 0o777).toBe(0o600);
  });

  it('is not overwritten by the next, and overwrites no database', async () => {
    expect(await run('live', 'backup', file)).toMatchObject({ code: 1, stderr: expect.stringContaining('exists') });
    expect(await run('live', 'restore', file)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('has a database'),
    });
  });

  it.each([
    ['cut short', (bytes: Buffer) => bytes.subarray(0, -4)],
    ['altered', (bytes: Buffer) => bytes.fill(7, 100_000, 100_010)],
    ['some other file', () => 'id,amount\n'],
  ])('is refused when it is %s', async (name, damage) => {
    writeFileSync(join(folder, 'damaged'), damage(readFileSync(file)));

    const result = await run(name, 'restore', join(folder, 'damaged'));

    expect(result).toMatchObject({ code: 1, stderr: expect.stringMatching(/^[^\n]*is damaged[^\n]*\n$/) });
    expect(readdirSync(join(folder, name))).toEqual([]);
  });
});

it('starts a stopped database just for the backup', async () => {
  expect(await run('live', 'backup', join(folder, 'offline.tar.gz'))).toMatchObject({ code: 0 });

  expect(existsSync(join(folder, 'live/postgres/pgdata/postmaster.pid'))).toBe(false);
  expect(readdirSync(join(folder, 'live'))).toEqual(['postgres']);
});

it('clears what a killed backup left, whatever the next is called', async () => {
  const target = scratchDir();
  const killed = spawnCli(['backup', join(target, 'monday.tar.gz')], { env: envOf('live') });
  await eventually(() => expect(readdirSync(target)).toHaveLength(1));
  killed.child.kill('SIGKILL');
  await killed.exited;
  expect(readdirSync(target)).toEqual([expect.stringMatching(/partial$/)]);

  expect(await run('live', 'backup', join(target, 'tuesday.tar.gz'))).toMatchObject({ code: 0 });

  expect([readdirSync(target), readdirSync(join(folder, 'live'))]).toEqual([['tuesday.tar.gz'], ['postgres']]);
});

describe('a backup of a database with a damaged page', () => {
  let postgres: Awaited<ReturnType<typeof openEmbedded>>;
  beforeAll(async () => void (postgres = await openEmbedded(join(folder, 'live'), 'command')));
  afterAll(() => postgres.release());

  it.each([
    ['one changed byte', (page: Buffer) => page.writeUInt8(page[8000]! ^ 1, 8000), /checksum verification failed/],
    ['a header of ones', (page: Buffer) => page.fill(0xff, 0, 512), /header of block 0/],
    ['a header of zeros', (page: Buffer) => page.fill(0, 0, 512), /header of block 0/],
  ])('fails on %s, names the file, and leaves nothing', async (_what, damage, cause) => {
    const [{ path }] = await runSql(postgres.url, `CHECKPOINT; SELECT pg_relation_filepath('accounts') AS path`);
    const [table, target] = [join(folder, 'live/postgres/pgdata', path), scratchDir()];
    const [sound, damaged] = [readFileSync(table), readFileSync(table)];
    damage(damaged);
    writeFileSync(table, damaged);

    const result = await run('live', 'backup', join(target, 'backup.tar.gz'));
    writeFileSync(table, sound);

    expect(result).toMatchObject({ code: 1, stderr: expect.stringMatching(cause) });
    expect(result.stderr).toContain(path);
    expect(readdirSync(target)).toEqual([]);
  });
});

it('creates no database in a folder that has none', async () => {
  const result = await run('missing', 'backup', join(folder, 'nothing.tar.gz'));

  expect(result).toMatchObject({ code: 1, stderr: expect.stringContaining('No ledger is in') });
  expect(existsSync(join(folder, 'missing'))).toBe(false);
});
