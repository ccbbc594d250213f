import { randomBytes } from 'node:crypto';
import { rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { escapeLiteral } from 'pg';
import { childrenOf, freePort } from '../../../bench/processes';
import { runSql, scratchDir } from '../../support';
import { patiently } from '../patience';
import { fromDebian, launch, programFolder, runToEnd } from './programs';

export type Postgres = ReturnType<typeof postgresIn>;

export type Standby = Awaited<ReturnType<typeof createStandby>>;

export const debianPostgres = () => dirname(fromDebian('/usr/lib/postgresql/15/bin/initdb', 'postgresql-15'));

export const embeddedPostgres = (): string =>
  jest.requireActual<any>('../../../dist/libs/database/src/embedded/binaries').postgresBinaries(scratchDir());

/** A PostgreSQL of the test's own, from the programs in `bin`. */
export async function createPostgres(bin: string): Promise<Postgres> {
  const password = randomBytes(16).toString('hex');
  const folder = programFolder({ password });
  const options = ['--username=ledger', '--pwfile=password', '--auth=scram-sha-256', '--encoding=UTF8', '--no-sync'];
  await runToEnd(join(bin, 'initdb'), [...options, 'data'], folder);
  return postgresIn(bin, folder, password).start();
}

/** A standby without which the primary acknowledges no commit. */
export async function createStandby(bin: string, primary: Postgres) {
  const folder = programFolder({});
  const options = ['--pgdata=data', '--write-recovery-conf', '--checkpoint=fast', '--no-sync'];
  await runToEnd(join(bin, 'pg_basebackup'), [...options, `--dbname=${primary.url}`], folder);
  const standby = await postgresIn(bin, folder, new URL(primary.url).password).start();

  await standby.set('hot_standby_feedback', 'on');
  await primary.set('synchronous_standby_names', '*');
  const connected = (rows: object[]) =>
    patiently(async () => expect(await primary.sql('SELECT sync_state FROM pg_stat_replication')).toEqual(rows));
  await connected([{ sync_state: 'sync' }]);
  const [{ primary_conninfo }] = await standby.sql('SHOW primary_conninfo');

  return Object.assign(standby, {
    /** It goes on answering reads, from what it has. */
    async leave() {
      await standby.set('primary_conninfo', '');
      await connected([]);
    },
    async rejoin() {
      await standby.set('primary_conninfo', primary_conninfo);
      await connected([{ sync_state: 'sync' }]);
    },
    async pauseReplay() {
      await standby.sql('SELECT pg_wal_replay_pause()');
      await patiently(async () =>
        expect(await standby.sql('SELECT pg_get_wal_replay_pause_state() AS state')).toEqual([{ state: 'paused' }]),
      );
    },
    resumeReplay: () => standby.sql('SELECT pg_wal_replay_resume()'),
  });
}

function postgresIn(bin: string, folder: string, password: string) {
  let running: ReturnType<typeof launch> | undefined;

  const postgres = {
    /** Each start takes a free port. */
    url: '',
    sql: (text: string) => runSql(postgres.url, text),
    async set(name: string, value: string) {
      await postgres.sql(`ALTER SYSTEM SET ${name} = ${escapeLiteral(value)}`);
      await postgres.sql('SELECT pg_reload_conf()');
    },
    /** Cancels the commits that wait for the standby, as an operator or a watchdog might, and counts them. */
    async cancelWaitingCommits(pool = '%') {
      const waiting = `wait_event = 'SyncRep' AND application_name LIKE 'credit-ledger ${pool}'`;
      return (await postgres.sql(`SELECT pg_cancel_backend(pid) FROM pg_stat_activity WHERE ${waiting}`)).length;
    },
    log: () => running?.log() ?? '',
    async start() {
      const port = await freePort();
      const settings = [
        `port=${port}`,
        'listen_addresses=127.0.0.1',
        'unix_socket_directories=',
        'wal_keep_size=512MB',
        'wal_retrieve_retry_interval=100ms',
      ];
      running = launch(join(bin, 'postgres'), ['-D', 'data', ...settings.flatMap((one) => ['-c', one])], folder);
      postgres.url = `postgres://ledger:${password}@127.0.0.1:${port}/postgres?sslmode=disable`;
      await patiently(() => expect(postgres.log()).toContain('ready to accept'));
      return postgres;
    },
    /** kill -9 of all its processes. The first is frozen beforehand, so that it neither starts nor warns another. */
    async kill() {
      const { child, exited } = running!;
      child.kill('SIGSTOP');
      for (const pid of childrenOf(child.pid!)) process.kill(pid, 'SIGKILL');
      child.kill('SIGKILL');
      await exited;
    },
    async remove() {
      running?.child.kill('SIGQUIT');
      await running?.exited;
      rmSync(folder, { recursive: true, force: true });
    },
  };
  return postgres;
}
