// A Citus cluster on loopback, from the machine's own PostgreSQL, for the cluster's tests and its benchmark.
import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { query } from './postgres';
import { childrenOf, freePort, unprivileged } from './processes';

const DEBIAN = '/usr/lib/postgresql';
const START_MS = 120_000;

/** What docs/operations.md asks for, then what keeps the nodes to this machine, then room for a database a test. */
const SETTINGS = [
  'shared_preload_libraries=citus',
  'wal_level=logical',
  'citus.recover_2pc_interval=2s',
  'citus.node_connection_timeout=2s',
  'listen_addresses=127.0.0.1',
  'unix_socket_directories=',
  'citus.local_hostname=127.0.0.1',
  'citus.node_conninfo=sslmode=disable',
  'citus.enable_statistics_collection=off',
  'max_connections=300',
  'max_worker_processes=200',
  'max_locks_per_transaction=256',
  'shared_buffers=256MB',
  'max_wal_size=4GB',
];

/** The programs of a PostgreSQL that has Citus: the one on the path, or one of Debian's. */
export function findCitus(): string | undefined {
  const debian = existsSync(DEBIAN) ? readdirSync(DEBIAN).map((major) => `${DEBIAN}/${major}/bin/pg_config`) : [];
  for (const config of ['pg_config', ...debian]) {
    try {
      const [bin, share] = execFileSync(config, ['--bindir', '--sharedir'], { stdio: 'pipe' }).toString().split('\n');
      if (existsSync(`${share}/extension/citus.control`) && existsSync(`${bin}/initdb`)) return bin;
    } catch {
      // There is no such PostgreSQL.
    }
  }
  return undefined;
}

export class CitusNode {
  private running: ChildProcess | undefined;
  log = '';

  private constructor(
    private readonly bin: string,
    private readonly folder: string,
    private readonly password: string,
    readonly port: number,
  ) {}

  static async create(bin: string, password: string): Promise<CitusNode> {
    const [folder, user] = [mkdtempSync(join(tmpdir(), 'credit-ledger-citus-')), unprivileged()];
    const files = { password, '.pgpass': `127.0.0.1:*:*:*:${password}` };
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text, { mode: 0o600 });
    if (user) for (const name of ['.', ...Object.keys(files)]) chownSync(join(folder, name), user.uid, user.gid);

    const node = new CitusNode(bin, folder, password, await freePort());
    const options = ['--username=ledger', '--pwfile=password', '--auth=scram-sha-256', '--encoding=UTF8', '--no-sync'];
    const [code] = (await once(node.run('initdb', [...options, '--locale=C.UTF-8', 'data']), 'close')) as [number];
    if (code !== 0) throw new Error(`initdb failed:\n${node.log}`);
    await node.start();
    return node;
  }

  get pid(): number {
    return this.running?.pid ?? NaN;
  }

  url(database = 'postgres'): string {
    return `postgres://ledger:${this.password}@127.0.0.1:${this.port}/${database}?sslmode=disable`;
  }

  async start(): Promise<void> {
    const settings = [`port=${this.port}`, ...SETTINGS].flatMap((setting) => ['-c', setting]);
    this.running = this.run('postgres', ['-D', 'data', ...settings]);
    for (const deadline = Date.now() + START_MS; ; await sleep(100)) {
      if (await query(this.url(), 'SELECT 1').then(Boolean, () => false)) return;
      if (this.running.exitCode !== null || Date.now() > deadline)
        throw new Error(`A node did not start:\n${this.log}`);
    }
  }

  /** kill -9 of all its processes. The first is frozen beforehand, so that it neither starts nor warns another. */
  async kill(): Promise<void> {
    const { running } = this;
    if (!running || running.exitCode !== null) return;
    running.kill('SIGSTOP');
    for (const pid of childrenOf(this.pid)) process.kill(pid, 'SIGKILL');
    running.kill('SIGKILL');
    this.running = undefined;
    await once(running, 'close');
    rmSync(join(this.folder, 'data', 'postmaster.pid'));
  }

  async remove(): Promise<void> {
    if (this.running?.kill('SIGQUIT')) await once(this.running, 'close');
    this.running = undefined;
    rmSync(this.folder, { recursive: true, force: true });
  }

  private run(program: string, args: string[]): ChildProcess {
    const env = { HOME: this.folder, PGPASSFILE: join(this.folder, '.pgpass'), LC_ALL: 'C.UTF-8' };
    const child = spawn(join(this.bin, program), args, { ...unprivileged(), cwd: this.folder, env });
    child.stdout.resume();
    child.stderr.setEncoding('utf8').on('data', (text: string) => (this.log = (this.log + text).slice(-100_000)));
    return child;
  }
}

export class Cluster {
  private constructor(
    readonly coordinator: CitusNode,
    readonly workers: readonly CitusNode[],
  ) {}

  static async start(bin: string, workers: number): Promise<Cluster> {
    const password = randomBytes(16).toString('hex');
    const made = await Promise.allSettled(Array.from({ length: workers + 1 }, () => CitusNode.create(bin, password)));
    const nodes = made.flatMap((one) => (one.status === 'fulfilled' ? [one.value] : []));
    const failure = made.find((one) => one.status === 'rejected');
    if (!failure) return new Cluster(nodes[0] as CitusNode, nodes.slice(1));
    await Promise.all(nodes.map((node) => node.remove()));
    throw failure.reason;
  }

  get nodes(): CitusNode[] {
    return [this.coordinator, ...this.workers];
  }

  /** A new database with the extension on every node, and its URL. The first `joined` workers are added to it. */
  async createDatabase(name: string, joined = this.workers.length): Promise<string> {
    await Promise.all(
      this.nodes.map(async (node) => {
        await query(node.url(), `CREATE DATABASE ${name}`);
        await query(node.url(name), 'CREATE EXTENSION citus');
      }),
    );
    const url = this.coordinator.url(name);
    await query(url, `SELECT citus_set_coordinator_host('127.0.0.1', ${this.coordinator.port})`);
    for (const { port } of this.workers.slice(0, joined))
      await query(url, `SELECT citus_add_node('127.0.0.1', ${port})`);
    return url;
  }

  async remove(): Promise<void> {
    await Promise.all(this.nodes.map((node) => node.remove()));
  }
}
