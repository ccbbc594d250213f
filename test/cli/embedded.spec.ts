import { existsSync, mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import supertest from 'supertest';
import { createDatabase, eventually, runCli, runSql, scratchDir, type Server, startServer } from '../support';

// Below a folder that only we can enter, and too long a path for a Unix socket.
const dataDir = join(scratchDir(), 'a folder with a long name '.repeat(5).trim());
const env = { LEDGER_DATA_DIR: dataDir, PORT: '0' };
const pidFile = join(dataDir, 'postgres/pgdata/postmaster.pid');
const read = (file: string) => readFileSync(join(dataDir, file), 'utf8').trim();
const postgresPid = () => parseInt(readFileSync(pidFile, 'utf8'));
const postgresUrl = (password = read('postgres/password')) =>
  `postgres://ledger:${password}@127.0.0.1:${read('postgres/port')}/postgres`;

let server: Server;
const api = () => supertest.agent(server.url).set('x-api-key', read('admin-key'));

async function expectKeptData() {
  const { body } = await api().get('/v1/keys').expect(200);
  expect(body.data).toMatchObject([{ name: 'kept' }]);
}

beforeAll(async () => {
  server = await startServer(env);
  await api()
    .post('/v1/keys')
    .send({ name: 'kept', scopes: ['audit'] })
    .expect(201);
});
afterAll(() => server.stop());

describe('the embedded database', () => {
  it('has its admin key named at the start, but never shown', () => {
    expect(server.output()).toContain(join(dataDir, 'admin-key'));
    expect(server.output()).not.toContain(read('admin-key'));
  });

  it('lets no other local user in', async () => {
    const mode = (path: string) => statSync(join(dataDir, path)).mode & 0o777;
    expect(['.', 'postgres', 'postgres/password', 'admin-key'].map(mode)).toEqual([0o700, 0o700, 0o600, 0o600]);

    await expect(runSql(postgresUrl('password'), 'SELECT')).rejects.toThrow('password authentication failed');
    const methods = await runSql(postgresUrl(), 'SELECT DISTINCT auth_method FROM pg_hba_file_rules');
    expect(methods).toEqual([{ auth_method: 'scram-sha-256' }]);
  });

  it('is durable, in UTF-8, and on loopback alone', async () => {
    const rows = await runSql(postgresUrl(), 'SELECT name, setting FROM pg_settings');

    expect(Object.fromEntries(rows.map(({ name, setting }) => [name, setting]))).toMatchObject({
      fsync: 'on',
      synchronous_commit: 'on',
      data_checksums: 'on',
      server_encoding: 'UTF8',
      listen_addresses: '127.0.0.1',
      unix_socket_directories: '',
    });
  });

  it('refuses a second server, and goes on serving the first', async () => {
    const second = await runCli(['serve'], { env });

    expect(second).toMatchObject({ code: 1, stderr: expect.stringMatching(/^[^\n]*Another server is using[^\n]*\n$/) });
    await expectKeptData();
  });

  it("keeps its server's address while a server of another database comes and goes in the folder", async () => {
    const other = { DATABASE_URL: await createDatabase(), LEDGER_ADMIN_KEY: 'k'.repeat(24) };
    const second = await startServer({ ...env, ...other });
    const meanwhile = read('server-url');
    await second.stop();

    expect([meanwhile, read('server-url')]).toEqual([server.url, server.url]);
  });

  it('is started again if it dies under a running server', async () => {
    const killed = postgresPid();
    process.kill(killed, 'SIGKILL');

    await eventually(() => expect(postgresPid()).not.toBe(killed));
    await eventually(expectKeptData);
  });

  it('is adopted after kill -9 of the server, and stopped with the next', async () => {
    const survivor = postgresPid();
    await server.stop('SIGKILL');
    server = await startServer(env);

    await expectKeptData();
    expect(postgresPid()).toBe(survivor);
    expect(read('server-url')).toBe(server.url);
    expect(await server.stop('SIGINT')).toMatchObject({ code: 0 });
    expect(existsSync(pidFile)).toBe(false);
  });

  it('starts after a power cut, when its old process id belongs to another program', async () => {
    await server.stop();
    server = await startServer(env);
    const [pid, ...rest] = readFileSync(pidFile, 'utf8').split('\n');
    await server.stop('SIGKILL');
    process.kill(Number(pid), 'SIGKILL');
    writeFileSync(pidFile, [process.pid, ...rest].join('\n'));

    server = await startServer(env);

    await expectKeptData();
  });

  it('is not started from the files of another major version', async () => {
    await server.stop();
    const file = join(dataDir, 'postgres/pgdata/PG_VERSION');
    const ours = readFileSync(file);
    writeFileSync(file, '16\n');

    const result = await runCli(['serve'], { env });
    writeFileSync(file, ours);

    expect(result).toMatchObject({ code: 1, stderr: expect.stringMatching(/^.*by PostgreSQL 16.*DATABASE_URL.*\n$/) });
  });

  it('is not replaced by an empty one when its files are gone', async () => {
    const pgdata = join(dataDir, 'postgres/pgdata');
    const refused = { code: 1, stderr: expect.stringMatching(/^.*had a database.*credit-ledger restore.*\n$/) };
    renameSync(pgdata, `${pgdata}.away`);

    expect(await runCli(['serve'], { env })).toMatchObject(refused);
    mkdirSync(pgdata);
    expect(await runCli(['verify'], { env })).toMatchObject({ stderr: refused.stderr });
  });
});
