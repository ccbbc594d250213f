import { openEmbedded } from '@app/database';
import { execFileSync } from 'node:child_process';
import { chmodSync, chownSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { eventually, runSql } from '../support';

/** A PostgreSQL with TLS 1.2 and a self-signed `server.crt` for localhost. `other.crt` beside it is a stranger's. */
export async function startTlsServer(dataDir: string) {
  const postgres = await openEmbedded(dataDir, 'server');
  for (const name of ['server', 'other']) selfSign(join(dataDir, 'postgres/pgdata'), name);
  await runSql(postgres.url, `ALTER SYSTEM SET ssl_max_protocol_version = 'TLSv1.2'`);
  await runSql(postgres.url, 'ALTER SYSTEM SET ssl = on');
  await runSql(postgres.url, 'SELECT pg_reload_conf()');
  await eventually(async () => expect(await runSql(postgres.url, 'SHOW ssl')).toEqual([{ ssl: 'on' }]));
  return postgres;
}

function selfSign(pgdata: string, name: string) {
  const key = ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:P-256', '-nodes', '-keyout', `${name}.key`];
  const subject = ['-subj', `/CN=${name}`, '-addext', 'subjectAltName=DNS:localhost'];
  execFileSync('openssl', ['req', '-x509', ...key, ...subject, '-out', `${name}.crt`], { cwd: pgdata, stdio: 'pipe' });
  const { uid, gid } = statSync(pgdata);
  for (const file of [`${name}.key`, `${name}.crt`]) {
    chownSync(join(pgdata, file), uid, gid);
    chmodSync(join(pgdata, file), 0o600);
  }
}
