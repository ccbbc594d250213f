import { Pool } from '@app/database';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import { connect, createServer } from 'node:tls';
import { createDatabase, createRole, eventually, runSql, scratchDir } from '../support';
import { startTlsServer } from './tls-server';

const dataDir = scratchDir();
const pgdata = join(dataDir, 'postgres/pgdata');
const ours = join(pgdata, 'server.crt');
const theirs = join(pgdata, 'other.crt');
let postgres: Awaited<ReturnType<typeof startTlsServer>>;

/** Whether a connection with these parameters is encrypted. */
async function encrypted(url: string, parameters: string, host = '127.0.0.1') {
  const address = url.replace('127.0.0.1', host).replace('sslmode=disable', parameters);
  const pool = new Pool({ name: 'test', url: address, size: 1, timeoutMs: 10_000 });
  const rows = pool.query<{ ssl: boolean }>('SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()');
  return (await rows.finally(() => pool.close()))[0]!.ssl;
}

beforeAll(async () => {
  postgres = await startTlsServer(dataDir);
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

  it('keeps its root certificate with sslnegotiation=direct, and refuses that with a weak sslmode', async () => {
    const direct = (root: string) => `sslnegotiation=direct&sslmode=verify-full&sslrootcert=${root}`;

    expect(await encrypted(postgres.url, direct(ours), 'localhost')).toBe(true);
    await expect(encrypted(postgres.url, direct(theirs), 'localhost')).rejects.toThrow(/self-signed/);
    await expect(encrypted(postgres.url, 'sslnegotiation=direct&sslmode=prefer')).rejects.toThrow('or stronger');
  });

  it('is not reached below the oldest version of TLS that is allowed', async () => {
    const versions = (oldest: string) => `sslmode=require&ssl_min_protocol_version=${oldest}`;

    expect(await encrypted(postgres.url, versions('TLSv1.2'))).toBe(true);
    await expect(encrypted(postgres.url, versions('TLSv1.3'))).rejects.toThrow(/protocol version/);
  });

  it.each([
    'gssencmode=require',
    'sslcertmode=require',
    'sslcrldir=/crl',
    'host=127.0.0.1,localhost',
    'hostaddr=localhost',
    'channel_binding=yes',
    'require_auth=md5,!gss',
  ])('is not tried with %s', (parameter) =>
    expect(encrypted(postgres.url, parameter)).rejects.toMatchObject({ name: 'UserError' }),
  );
});

describe('a demand on how the server authenticates', () => {
  const urls: Record<string, string> = {};

  beforeAll(async () => {
    const rules: string[] = [];
    for (const method of ['trust', 'password']) {
      const role = await createRole(postgres.url);
      urls[method] = role.url;
      rules.push(`host all ${role.name} 127.0.0.1/32 ${method}\n`);
    }
    const file = join(pgdata, 'pg_hba.conf');
    writeFileSync(file, rules.join('') + readFileSync(file, 'utf8'));
    await runSql(postgres.url, 'SELECT pg_reload_conf()');
    await eventually(() => runSql(urls.trust!.replace(/:\w+@/, ':wrong@'), 'SELECT'));
  });

  it('is met by SCRAM over TLS', async () => {
    expect(await encrypted(postgres.url, 'channel_binding=require&require_auth=scram-sha-256')).toBe(true);
  });

  it('is not met by SCRAM in plain text', () =>
    expect(encrypted(postgres.url, 'sslmode=disable&channel_binding=require')).rejects.toThrow('needs SCRAM over TLS'));

  it.each([
    ['trust', 'none'],
    ['password', 'password'],
  ])('is not met by a server set to %s', async (rule, method) => {
    const url = urls[rule]!;

    await expect(encrypted(url, 'channel_binding=require')).rejects.toThrow(`"${method}", and channel_binding`);
    await expect(encrypted(url, `require_auth=!${method}`)).rejects.toThrow('require_auth does not allow it');
    expect(await encrypted(url, `require_auth=${method}`)).toBe(true);
  });

  it("is not met through a proxy that opens the TLS, though sslmode=require takes anyone's certificate", async () => {
    const identity = { cert: readFileSync(theirs), key: readFileSync(join(pgdata, 'other.key')) };
    const options = { ALPNProtocols: ['postgresql'], rejectUnauthorized: false };
    const proxy = createServer({ ...options, ...identity }, (client) => {
      const server = connect({ ...options, host: '127.0.0.1', port: Number(new URL(postgres.url).port) });
      pipeline(client, server, client, () => undefined);
    }).listen(0, '127.0.0.1');
    await once(proxy.unref(), 'listening');
    const url = postgres.url.replace(/:\d+\//, `:${(proxy.address() as AddressInfo).port}/`);
    const direct = 'sslmode=require&sslnegotiation=direct';

    expect(await encrypted(url, direct)).toBe(true);
    await expect(encrypted(url, `${direct}&channel_binding=require`)).rejects.toThrow('channel binding check failed');
    proxy.close();
  });
});

it('falls back to plain text on a server without TLS, unless TLS is required', async () => {
  const url = await createDatabase({ empty: true });

  expect(await encrypted(url, 'sslmode=prefer')).toBe(false);
  await expect(encrypted(url, 'sslmode=require')).rejects.toThrow('does not support SSL');
});
