import { errorCode, UserError } from '@app/settings';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { Cluster, syncToDisk } from './cluster';
import { ensurePostmaster, isAlive, stopPostmaster } from './postmaster';

const DRAFT = /^restore-(\d+)\.partial$/;

/** Makes a backup the database of a data folder that has none. It is put in place only once it has started. */
export async function restore(dataDir: string, file: string, signal?: AbortSignal): Promise<void> {
  const target = new Cluster(dataDir);
  const draft = new Cluster(dataDir, `restore-${process.pid}.partial`);
  try {
    if (target.exists() || target.hasRun()) {
      const what = target.exists() ? 'a database' : 'the remains of a database';
      throw new Error(`${dataDir} has ${what}. Set LEDGER_DATA_DIR to a new folder, or move ${target.home} away.`);
    }
    fs.mkdirSync(dataDir, { recursive: true, mode: 0o700 });
    await discardKilledDrafts(dataDir);
    fs.mkdirSync(draft.home, { mode: 0o700 });
    await unpack(file, draft, signal);
    await ensurePostmaster(draft);
    await stopPostmaster(draft);
    // This fails if a database has appeared there meanwhile.
    fs.renameSync(draft.home, target.home);
    syncToDisk(target.home, dataDir);
  } catch (error) {
    if (fs.existsSync(draft.home)) await discard(draft);
    throw new UserError(`Nothing was restored: ${(error as Error).message}`);
  }
}

async function discardKilledDrafts(dataDir: string): Promise<void> {
  for (const name of fs.readdirSync(dataDir)) {
    const pid = Number(DRAFT.exec(name)?.[1]);
    if (pid && (pid === process.pid || !isAlive(pid))) await discard(new Cluster(dataDir, name));
  }
}

async function discard(draft: Cluster): Promise<void> {
  await stopPostmaster(draft);
  fs.rmSync(draft.home, { recursive: true, force: true });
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
