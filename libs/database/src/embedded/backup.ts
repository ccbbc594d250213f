import { UserError } from '@app/settings';
import * as fs from 'node:fs';
import { Socket } from 'node:net';
import { dirname, join, posix, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { createGzip } from 'node:zlib';
import { Client, type ClientConfig } from 'pg';
import { parseAddress } from '../address/address';
import { type BaseBackup, baseBackup, PageHeaders } from './base-backup';
import { Cluster, syncToDisk } from './cluster';
import { openEmbedded } from './embedded-postgres';

/** One backup at a time, so that what another has left is surely a dead one's. */
const TAKE_TURN = `SELECT WHERE pg_try_advisory_lock(hashtextextended('credit-ledger embedded backup', 0))`;

/**
 * Writes a base backup of the embedded database to a new .tar.gz file, while writes go on. It holds every
 * transaction that committed before it began. (npm's PostgreSQL comes without pg_dump and pg_basebackup.)
 */
export async function backUp(dataDir: string, file: string, signal?: AbortSignal): Promise<void> {
  if (fs.existsSync(file)) throw new UserError(`${file} already exists, and a backup overwrites nothing.`);
  const cluster = new Cluster(dataDir);
  const postgres = await openEmbedded(dataDir, 'command');
  const { client } = parseAddress(postgres.url, postgres.env);
  const session = new Client(client).on('error', () => undefined);
  const socket = new Socket();
  const replication = new Client({ ...client, replication: 'true', stream: () => socket } as ClientConfig);
  try {
    await Promise.all([session.connect(), replication.on('error', () => undefined).connect()]);
    while ((await session.query(TAKE_TURN)).rowCount === 0) await sleep(200, undefined, { signal });
    // The slot keeps the log from being recycled until this session ends.
    await session.query(`SELECT pg_create_physical_replication_slot('backup_' || pg_backend_pid(), true, true)`);
    await writeWhole(cluster, file, (partial) =>
      writeArchive(() => baseBackup(replication, socket), cluster, partial, signal),
    );
  } catch (error) {
    throw new UserError(`No backup was written to ${file}: ${(error as Error).message}`);
  } finally {
    await Promise.all([session.end(), replication.end()]);
    await postgres.release();
  }
}

/** Gives the file its name only when it is whole. A note in the data folder lets the next backup clear up after a kill. */
async function writeWhole(cluster: Cluster, file: string, write: (partial: string) => Promise<void>): Promise<void> {
  const note = join(cluster.home, 'backup-in-progress');
  const clearUp = (): void => {
    const noted = fs.existsSync(note) ? fs.readFileSync(note, 'utf8') : '';
    if (noted.endsWith('.partial') && fs.existsSync(noted)) fs.rmSync(noted);
    fs.rmSync(note, { force: true });
  };
  const partial = resolve(`${file}.${process.pid}.partial`);
  clearUp();
  fs.writeFileSync(note, partial, { flush: true });
  try {
    fs.writeFileSync(partial, '', { mode: 0o600, flag: 'wx' });
    await write(partial);
    syncToDisk(partial);
    fs.renameSync(partial, file);
    syncToDisk(dirname(file));
  } finally {
    clearUp();
  }
}

/** Repacks PostgreSQL's stream as it comes: its files under `pgdata`, beside the password. */
async function writeArchive(
  start: () => BaseBackup,
  cluster: Cluster,
  file: string,
  signal?: AbortSignal,
): Promise<void> {
  const { Pack, Parser } = await import('tar');
  const archive = new Pack({ cwd: cluster.home, portable: true, jobs: Infinity });
  const headers = new PageHeaders();
  const parser = new Parser({
    strict: true,
    onReadEntry(entry) {
      const { path } = entry;
      entry.path = posix.join('pgdata', path);
      archive.add(entry);
      headers.watch(path, entry);
    },
  });
  const { tar, end } = start();
  await Promise.all([
    pipeline(tar, parser, { signal }).then(() => archive.end('password')),
    pipeline(archive, createGzip({ level: 1 }), fs.createWriteStream(file), { signal }),
  ]);
  headers.check(await end);
}
