import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import supertest from 'supertest';
import { runCli, scratchDir, type Server, startServer } from '../support';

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
    expect(await run('copy', 'restore', file)).toMatchObject({ code: 0, stderr: '' });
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

it('creates no database in a folder that has none', async () => {
  const result = await run('missing', 'backup', join(folder, 'nothing.tar.gz'));

  expect(result).toMatchObject({ code: 1, stderr: expect.stringContaining('No ledger is in') });
  expect(existsSync(join(folder, 'missing'))).toBe(false);
});
