import { rmSync } from 'node:fs';
import { freePort } from '../../../bench/processes';
import { eventually } from '../../support';
import { fromDebian, launch, programFolder } from './programs';

/** Far fewer than two servers open, so that each connection to PostgreSQL serves many of theirs in turn. */
export const POOL_SIZE = 5;

export async function startPgBouncer(databaseUrl: string) {
  const program = fromDebian('/usr/sbin/pgbouncer', 'pgbouncer');
  const url = new URL(databaseUrl);
  const port = await freePort();
  const folder = programFolder({
    users: `"${url.username}" "${url.password}"\n`,
    'pgbouncer.ini': `[databases]
* = host=127.0.0.1 port=${url.port}
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = ${port}
unix_socket_dir =
auth_type = scram-sha-256
auth_file = users
admin_users = ${url.username}
pool_mode = transaction
default_pool_size = ${POOL_SIZE}
server_round_robin = 1
`,
  });
  const { child, log, exited } = launch(program, ['pgbouncer.ini'], folder);
  await eventually(() => expect(log()).toContain('process up'));
  url.port = String(port);

  return {
    url: url.href,
    consoleUrl: new URL('/pgbouncer', url).href,
    async stop() {
      child.kill('SIGKILL');
      await exited;
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
