import { openEmbedded, Pool } from '@app/database';
import { execFileSync } from 'node:child_process';
import { chmodSync, chownSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { createDatabase, eventually, runSql, scratchDir } from '../support';

const dataDir = scratchDir();
const pgdata = join(dataDir, 'postgres/pgdata');
const ours = join(pgdata, 'server.crt');
const theirs = join(pgdata, 'other.crt');
let postgres: Awaited<ReturnType<typeof openEmbedded>>;

function selfSign(name: string) {
  const key = ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:P-256', '-nodes', '-keyout', `${name}.key`];
  const subject = ['-subj', `/CN=${name}`, '-addext', 'subjectAltName=DNS:localhost'];
  execFileSync('openssl', ['req', '-x509', ...key, ...subject, '-out', `${name}.crt`], { cwd: pgdata, stdio: 'pipe' });
  const { uid, gid } = statSync(pgdata);
  for (const file of [`${name}.key`, `${name}.crt`]) {
    chownSync(join(pgdata, file), uid, gid);
    chmodSync(join(pgdata, file), 0o600);
  }
}

/** Whether a connection with these parameters is encrypted. */
async function encrypted(url: string, parameters: string, host = '127.0.0.1') {
  const address = url.replace('127.0.0.1', host).replace('sslmode=disable', parameters);
  const pool = new Pool({ name: 'test', url: address, size: 1, timeoutMs: 10_000 });
  const rows = pool.query<{ ssl: boolean }>('SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()');
  return (await rows.finally(() => pool.close()))[0]!.ssl;
}

beforeAll(async () => {
  postgres = await openEmbedded(dataDir, 'server');
  selfSign('server');
  selfSign('other');
  await runSql(postgres.url, 'ALTER SYSTEM SET ssl = on');
  await runSql(postgres.url, 'SELECT pg_reload_conf()');
  await eventually(async () => expect(await runSql(postgres.url, 'SHOW ssl')).toEqual([{ ssl: 'on' }]));
});
afterAll(() => postgres.release());

describe('a server with a self-signed certificate for localhost', () => {
  it.each([
    ['sslmode=disable', false],
    ['sslmode=allow', false],
    ['', true],
    ['sslmode=prefer', true],
    ['sslmode=require', true],
  ])('is reached with "%s", encrypted: %s', async (parameters, expected) => {
    expect(await encrypted(postgres.url, parameters)).toBe(expected);
  });

  it('passes verify-ca under any name, and verify-full only under its own', async () => {
    const full = `sslmode=verify-full&sslrootcert=${ours}`;

    expect(await encrypted(postgres.url, `sslmode=verify-ca&sslrootcert=${ours}`)).toBe(true);
    expect(await encrypted(postgres.url, full, 'localhost')).toBe(true);
    await expect(encrypted(postgres.url, full)).rejects.toThrow(/does not match/);
  });

  it.each(['require', 'verify-ca', 'verify-full'])('fails %s against another authority', async (mode) => {
    const parameters = `sslmode=${mode}&sslrootcert=${theirs}`;

    await expect(encrypted(postgres.url, parameters, 'localhost')).rejects.toThrow(/self-signed/);
  });

  it('fails verify-full against the public authorities', async () => {
    await expect(encrypted(postgres.url, 'sslmode=verify-full', 'localhost')).rejects.toThrow(/self-signed/);
  });
});

it('falls back to plain text on a server without TLS, unless TLS is required', async () => {
  const url = await createDatabase({ empty: true });

  expect(await encrypted(url, 'sslmode=prefer')).toBe(false);
  await expect(encrypted(url, 'sslmode=require')).rejects.toThrow('does not support SSL');
});
