import { errorCode, UserError } from '@app/settings';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { postgresBinaries } from './binaries';
import { type Cluster, processOptions } from './cluster';

/** Recovery after a crash replays up to max_wal_size of log. */
const START_TIMEOUT_MS = 600_000;
const STOP_TIMEOUT_MS = 60_000;
const MAX_LAUNCHES = 5;
const MAX_LOG_BYTES = 10 * 2 ** 20;

/** PostgreSQL's main process. */
export interface Postmaster {
  pid: number;
  port: number;
  ready: boolean;
}

export function findPostmaster(cluster: Cluster): Postmaster | undefined {
  const lines = readIfPresent(pidFile(cluster)).split('\n');
  const pid = Number(lines[0]);
  if (!pid || !commandLine(pid).includes(cluster.name())) return undefined;
  return { pid, port: Number(lines[3]), ready: lines[7]?.trim() === 'ready' };
}

/** Adopts the PostgreSQL that is running on this folder, such as one that outlived a killed server, or starts one. */
export async function ensurePostmaster(cluster: Cluster, port?: number): Promise<Postmaster> {
  const deadline = Date.now() + START_TIMEOUT_MS;
  let launched: { exited: boolean } | undefined;
  let launches = 0;

  while (Date.now() < deadline) {
    const running = findPostmaster(cluster);
    if (running?.ready) return running;
    if (!running && (!launched || launched.exited)) {
      if (launches === MAX_LAUNCHES) break;
      // Backends of a killed postmaster, or a start that races ours, need a moment.
      await sleep(200 * launches++);
      launched = launch(cluster, port ?? (await choosePort(cluster)));
    }
    await sleep(25);
  }
  throw new UserError(`The embedded database did not start: ${lastComplaint(cluster)} (see ${cluster.logFile}).`);
}

/** The folder of the program that last started on this database, which may have been another process's choice. */
export function runningBinaries(cluster: Cluster): string {
  return dirname(readIfPresent(join(cluster.pgdata, 'postmaster.opts')).split(' "')[0] ?? '');
}

export async function stopPostmaster(cluster: Cluster): Promise<void> {
  const running = findPostmaster(cluster);
  if (!running) return;
  process.kill(running.pid, 'SIGINT');
  const deadline = Date.now() + STOP_TIMEOUT_MS;
  while (findPostmaster(cluster)?.pid === running.pid && Date.now() < deadline) await sleep(25);
}

/** On macOS an ordinary fsync leaves the data in the drive's cache, where a power cut loses it. */
export function durability(platform: NodeJS.Platform): Record<string, string> {
  const everywhere = { fsync: 'on', full_page_writes: 'on', synchronous_commit: 'on' };
  return platform === 'darwin' ? { ...everywhere, wal_sync_method: 'fsync_writethrough' } : everywhere;
}

function launch(cluster: Cluster, port: number): { exited: boolean } {
  const bin = postgresBinaries(cluster.dataDir);
  cluster.checkVersion(bin);
  removeMisleadingPidFile(cluster);
  // On the command line, where no configuration file can weaken them.
  const settings = {
    cluster_name: cluster.name(),
    port,
    listen_addresses: '127.0.0.1',
    unix_socket_directories: '',
    ...durability(process.platform),
  };
  const options = Object.entries(settings).flatMap(([name, value]) => ['-c', `${name}=${value}`]);
  const log = openLog(cluster);
  // Detached, so that Ctrl-C reaches only the server, which stops the database once its last request is answered.
  const child = spawn(join(bin, 'postgres'), options, {
    ...processOptions(cluster.pgdata),
    detached: true,
    stdio: ['ignore', log, log],
  });
  fs.closeSync(log);

  const launched = { exited: false };
  child.once('exit', () => (launched.exited = true));
  child.once('error', (error) => {
    fs.appendFileSync(cluster.logFile, `FATAL: ${error.message}\n`);
    launched.exited = true;
  });
  child.unref();
  return launched;
}

/** PostgreSQL clears a dead process's file itself, but not an empty one, nor one whose id now means another process. */
function removeMisleadingPidFile(cluster: Cluster): void {
  const file = pidFile(cluster);
  const stats = fs.statSync(file, { throwIfNoEntry: false });
  if (!stats) return;
  const pid = parseInt(readIfPresent(file), 10);
  const misleading = pid > 0 ? isAlive(pid) && !findPostmaster(cluster) : Date.now() - stats.mtimeMs > 1_000;
  if (misleading) fs.rmSync(file, { force: true });
}

/** The same port as last time if it is free, so that saved connection settings keep working. */
async function choosePort(cluster: Cluster): Promise<number> {
  const port = await probePort(Number(readIfPresent(cluster.portFile)) || 0).catch(() => probePort(0));
  fs.writeFileSync(cluster.portFile, `${port}\n`);
  return port;
}

async function probePort(wanted: number): Promise<number> {
  const probe = createServer().listen(wanted, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

function openLog({ logFile }: Cluster): number {
  const size = fs.statSync(logFile, { throwIfNoEntry: false })?.size ?? 0;
  if (size > MAX_LOG_BYTES) fs.renameSync(logFile, `${logFile}.old`);
  return fs.openSync(logFile, 'a', 0o600);
}

function lastComplaint(cluster: Cluster): string {
  const lines = readIfPresent(cluster.logFile).trim().split('\n').slice(-10);
  return (lines.findLast((line) => /FATAL|PANIC/.test(line)) ?? lines.at(-1) ?? '').replace(/.*(FATAL|PANIC):\s+/, '');
}

function pidFile(cluster: Cluster): string {
  return join(cluster.pgdata, 'postmaster.pid');
}

function commandLine(pid: number): string {
  if (process.platform === 'linux') return readIfPresent(`/proc/${pid}/cmdline`);
  return spawnSync('ps', ['-ww', '-o', 'command=', '-p', String(pid)], { encoding: 'utf8' }).stdout;
}

export function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

function readIfPresent(file: string): string {
  try {
    return fs.readFileSync(file, 'utf8');
  } catch (error) {
    if (errorCode(error) === 'ENOENT' || errorCode(error) === 'ESRCH') return '';
    throw error;
  }
}
