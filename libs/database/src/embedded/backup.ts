import { errorCode, UserError } from '@app/settings';
import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import { Client } from 'pg';
import { Cluster, syncToDisk } from './cluster';
import { openEmbedded } from './embedded-postgres';
import { ensurePostmaster, stopPostmaster } from './postmaster';

// What PostgreSQL's manual says a base backup leaves out. The log that is needed is copied afterwards.
const SKIPPED_FILES = /^(postmaster\.(pid|opts)|pg_internal\.init.*|pgsql_tmp.*)$/;
const EMPTIED_FOLDERS = /^pg_(wal|replslot|dynshmem|notify|serial|snapshots|stat_tmp|subtrans)$/;

/**
 * Writes a base backup of the embedded database to a new .tar.gz file, while writes go on. It holds every
 * transaction that committed before it began. (The embedded PostgreSQL comes without pg_dump and pg_basebackup.)
 */
export async function backUp(dataDir: string, file: string, signal?: AbortSignal): Promise<void> {
  if (fs.existsSync(file)) throw new UserError(`${file} already exists, and a backup overwrites nothing.`);
  const postgres = await openEmbedded(dataDir, 'command');
  const partial = `${file}.${process.pid}.partial`;
  let staging: string | undefined;
  try {
    fs.writeFileSync(partial, '', { mode: 0o600, flag: 'wx' });
    // Files grow and vanish while they are read, which an archive's headers cannot follow. So copy first.
    staging = fs.mkdtempSync(join(dataDir, 'backup-'));
    await copyCluster(postgres.url, new Cluster(dataDir), new Cluster(dataDir, basename(staging)), signal);
    const { create } = await import('tar');
    const archive = create({ cwd: staging, portable: true }, ['password', 'pgdata']);
    await pipeline(archive, createGzip({ level: 1 }), fs.createWriteStream(partial), { signal });
    syncToDisk(partial);
    fs.renameSync(partial, file);
    syncToDisk(dirname(file));
  } catch (error) {
    throw new UserError(`No backup was written to ${file}: ${(error as Error).message}`);
  } finally {
    if (fs.existsSync(partial)) fs.rmSync(partial);
    if (staging) fs.rmSync(staging, { recursive: true, force: true });
    await postgres.release();
  }
}

/** Makes a backup the database of a data folder that has none. It is put in place only once it has started. */
export async function restore(dataDir: string, file: string, signal?: AbortSignal): Promise<void> {
  const target = new Cluster(dataDir);
  let draft: Cluster | undefined;
  try {
    if (target.exists()) {
      throw new Error(`${dataDir} has a database. Set LEDGER_DATA_DIR to a new folder, or move ${target.home} away.`);
    }
    fs.mkdirSync(dataDir, { recursive: true, mode: 0o700 });
    draft = new Cluster(dataDir, basename(fs.mkdtempSync(join(dataDir, 'restore-'))));
    await unpack(file, draft, signal);
    await ensurePostmaster(draft);
    await stopPostmaster(draft);
    // This fails if a database has appeared there meanwhile.
    fs.renameSync(draft.home, target.home);
    syncToDisk(target.home, dataDir);
  } catch (error) {
    if (draft) fs.rmSync(draft.home, { recursive: true, force: true });
    throw new UserError(`Nothing was restored: ${(error as Error).message}`);
  }
}

async function copyCluster(url: string, from: Cluster, to: Cluster, signal?: AbortSignal): Promise<void> {
  const session = new Client(url).on('error', () => undefined);
  await session.connect();
  try {
    // The slot keeps the log from being recycled until this session ends.
    await session.query(`SELECT pg_create_physical_replication_slot('backup_' || pg_backend_pid(), true, true)`);
    await session.query(`SELECT pg_backup_start('credit-ledger', true)`);
    await copyFolder(from.pgdata, to.pgdata, signal);
    const { rows } = await session.query<{ label: string; last: string }>(
      'SELECT labelfile AS label, pg_walfile_name(lsn - 1) AS last FROM pg_backup_stop(false)',
    );
    const { label = '', last = '' } = rows[0] ?? {};
    const first = /\(file (\w{24})\)/.exec(label)?.[1];
    if (!first) throw new Error('PostgreSQL did not say where its log starts.');

    const segments = fs.readdirSync(join(from.pgdata, 'pg_wal')).filter((name) => /^[\dA-F]{24}$/.test(name));
    for (const name of segments.filter((segment) => segment >= first && segment <= last)) {
      await fs.promises.copyFile(join(from.pgdata, 'pg_wal', name), join(to.pgdata, 'pg_wal', name));
    }
    fs.writeFileSync(join(to.pgdata, 'backup_label'), label, { mode: 0o600 });
    fs.copyFileSync(from.passwordFile, to.passwordFile);
    // An answer shows that the slot held to the end.
    await session.query('SELECT');
  } finally {
    await session.end();
  }
}

async function copyFolder(from: string, to: string, signal?: AbortSignal): Promise<void> {
  fs.mkdirSync(to, { mode: 0o700 });
  if (EMPTIED_FOLDERS.test(basename(from))) return;

  for (const entry of fs.readdirSync(from, { withFileTypes: true })) {
    if (SKIPPED_FILES.test(entry.name)) continue;
    const [source, copy] = [join(from, entry.name), join(to, entry.name)];
    if (entry.isSymbolicLink() && entry.name !== 'pg_wal') throw new Error(`${source} leads out of the data folder.`);
    try {
      if (!entry.isFile()) await copyFolder(source, copy, signal);
      else await pipeline(fs.createReadStream(source), fs.createWriteStream(copy, { mode: 0o600 }), { signal });
    } catch (error) {
      // A table was dropped meanwhile, and the log says so.
      if (errorCode(error) !== 'ENOENT' || fs.existsSync(source)) throw error;
    }
  }
}

async function unpack(file: string, into: Cluster, signal?: AbortSignal): Promise<void> {
  const { extract } = await import('tar');
  const unpacker = extract({
    cwd: into.home,
    strict: true,
    sync: true,
    preserveOwner: false,
    filter: (_path, entry) => 'type' in entry && (entry.type === 'File' || entry.type === 'Directory'),
  });
  try {
    // Node's gunzip checks the file's length and checksum, so a cut or altered backup is refused.
    await pipeline(fs.createReadStream(file), createGunzip(), unpacker, { signal });
  } catch (error) {
    if (!/^(Z|TAR)_/.test(errorCode(error) ?? '')) throw error;
    throw new Error(`${file} is damaged, or is no backup (${(error as Error).message}).`, { cause: error });
  }
  if (!fs.existsSync(join(into.pgdata, 'backup_label')) || !fs.existsSync(into.passwordFile)) {
    throw new Error(`${file} was not made by "credit-ledger backup".`);
  }
  fs.chmodSync(into.pgdata, 0o700);
}
