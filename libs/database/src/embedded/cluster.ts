import { ensureSecretFile, UserError } from '@app/settings';
import { execFile, execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { totalmem } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { IS_ROOT, postgresBinaries, postgresMajor } from './binaries';

const ROLE = 'ledger';

interface Owner {
  uid?: number;
  gid?: number;
}

/** The embedded database's files. Only the user who runs credit-ledger can enter `home`. */
export class Cluster {
  readonly home: string;
  readonly pgdata: string;
  readonly logFile: string;
  readonly portFile: string;
  readonly passwordFile: string;
  private readonly versionFile: string;

  constructor(
    readonly dataDir: string,
    folder = 'postgres',
  ) {
    this.home = join(dataDir, folder);
    this.pgdata = join(this.home, 'pgdata');
    this.logFile = join(this.home, 'postgres.log');
    this.portFile = join(this.home, 'port');
    this.passwordFile = join(this.home, 'password');
    this.versionFile = join(this.pgdata, 'PG_VERSION');
  }

  exists(): boolean {
    return fs.statSync(this.pgdata, { throwIfNoEntry: false }) !== undefined;
  }

  /** Both files are written only after the database has been created. */
  hasRun(): boolean {
    return fs.existsSync(this.portFile) || fs.existsSync(this.logFile);
  }

  /** Refuses a folder whose database is gone, so that a new and empty ledger never takes its place unnoticed. */
  checkNotLost(): void {
    // In this order, because another start may be creating it just now.
    if (!(this.hasRun() || this.exists()) || fs.existsSync(this.versionFile)) return;
    throw new UserError(
      `The data folder had a database, but ${this.pgdata} is missing or emptied. Put it back, or move ${this.home} ` +
        'away and then run "credit-ledger restore FILE", or "serve" to begin a new, empty ledger.',
    );
  }

  /** PostgreSQL opens only the files of its own major version. */
  checkVersion(bin: string): void {
    const [ours, theirs] = [postgresMajor(bin), fs.readFileSync(this.versionFile, 'utf8').trim()];
    if (ours === theirs) return;
    throw new UserError(
      `The database was made by PostgreSQL ${theirs}, and this release embeds PostgreSQL ${ours}. Run the release that ` +
        `made it, or start PostgreSQL ${theirs} on its pgdata and set DATABASE_URL. From there pg_dump can move it.`,
    );
  }

  /** Tells this folder's PostgreSQL from any other, even one running on a copy of it. */
  name(): string {
    const { dev, ino } = fs.statSync(this.pgdata, { bigint: true });
    return `credit-ledger-${dev}-${ino}.`;
  }

  url(port: number): string {
    const password = fs.readFileSync(this.passwordFile, 'utf8').trim();
    return `postgres://${ROLE}:${password}@127.0.0.1:${port}/postgres?sslmode=disable`;
  }

  /** Builds the cluster aside and renames it into place, so an interrupted first start leaves nothing half-made. */
  async create(): Promise<void> {
    const bin = postgresBinaries(this.dataDir);
    postgresMajor(bin);
    const password = ensureSecretFile(this.passwordFile, () => randomBytes(24).toString('hex'));
    const draft = fs.mkdtempSync(join(this.home, 'draft-'));
    const pgdata = join(draft, 'pgdata');
    try {
      fs.mkdirSync(pgdata, { mode: 0o700 });
      fs.writeFileSync(join(draft, 'password'), password, { mode: 0o600 });
      takeOver(draft);
      const options = [`--username=${ROLE}`, '--pwfile=../password', '--auth=scram-sha-256', '--encoding=UTF8'];
      // The built-in locale sorts the same on every machine and in every release.
      const locale = ['--locale=C', '--locale-provider=builtin', '--builtin-locale=C.UTF-8'];
      await promisify(execFile)(join(bin, 'initdb'), [...options, ...locale], processOptions(pgdata));
      fs.appendFileSync(join(pgdata, 'postgresql.conf'), tuning(), { flush: true });
      fs.renameSync(pgdata, this.pgdata);
      syncToDisk(this.home, this.dataDir);
    } catch (error) {
      // Another start may have finished first.
      if (this.exists()) return;
      const { stderr, message } = error as { stderr?: string; message: string };
      if (error instanceof UserError) throw error;
      throw new UserError(`Cannot create the embedded database: ${(stderr || message).trim().split('\n')[0]}`);
    } finally {
      fs.rmSync(draft, { recursive: true, force: true });
    }
  }
}

/** How to run a PostgreSQL program on `pgdata`: as its owner, with none of our environment. */
export function processOptions(pgdata: string): Owner & { cwd: string; env: NodeJS.ProcessEnv } {
  // The child enters the folder before it stops being root, and /proc then leads it past parents it may not enter.
  const path = IS_ROOT && process.platform === 'linux' ? '/proc/self/cwd' : pgdata;
  return { ...takeOver(pgdata), cwd: pgdata, env: { PGDATA: path, PATH: '/usr/bin:/bin', LC_ALL: 'C', TZ: 'UTC' } };
}

export function syncToDisk(...paths: string[]): void {
  for (const path of paths) {
    const descriptor = fs.openSync(path, 'r');
    fs.fsyncSync(descriptor);
    fs.closeSync(descriptor);
  }
}

/** PostgreSQL refuses to run as root, so what root owns is handed to an unprivileged user. */
function takeOver(folder: string): Owner {
  if (!IS_ROOT) return {};
  const current = fs.statSync(folder);
  if (current.uid !== 0) return { uid: current.uid, gid: current.gid };

  const { uid, gid } = unprivilegedUser();
  for (const path of [...fs.readdirSync(folder, { recursive: true, encoding: 'utf8' }), '.']) {
    fs.lchownSync(join(folder, path), uid, gid);
  }
  return { uid, gid };
}

function unprivilegedUser(): Required<Owner> {
  for (const user of ['postgres', 'nobody']) {
    try {
      const id = (flag: string): number => Number(execFileSync('id', [flag, user], { stdio: 'pipe' }).toString());
      return { uid: id('-u'), gid: id('-g') };
    } catch {
      continue;
    }
  }
  throw new UserError('As root, the embedded database needs a user named postgres or nobody to run as.');
}

/** Written once, at creation; ALTER SYSTEM overrides it. */
function tuning(): string {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  const buffersMb = Math.round(Math.min(Math.max(memory / 2 ** 20 / 8, 64), 1024));
  return `
# credit-ledger: many small writes, and a few hot rows that are updated all day
shared_buffers = ${buffersMb}MB
max_connections = 200
work_mem = 16MB
max_wal_size = 4GB
checkpoint_timeout = 15min
random_page_cost = 1.1
io_method = sync
jit = off
autovacuum_naptime = 10s
autovacuum_vacuum_scale_factor = 0.05
client_connection_check_interval = 2s
log_checkpoints = off
log_error_verbosity = terse
`;
}
