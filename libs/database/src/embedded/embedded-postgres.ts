import { errorCode, UserError } from '@app/settings';
import { setTimeout as sleep } from 'node:timers/promises';
import { Client } from 'pg';
import { parseAddress } from '../address/address';
import { sqlState, unavailable } from '../errors';
import { originOf } from './binaries';
import { Cluster } from './cluster';
import { ensurePostmaster, runningBinaries, stopPostmaster } from './postmaster';

// PostgreSQL's own session locks say who is using it, so a process that is killed leaves no stale claim behind.
const USERS_LOCK = `hashtextextended('credit-ledger embedded users', 0)`;
const SERVER_LOCK = `hashtextextended('credit-ledger embedded server', 0)`;
const JOIN_TIMEOUT_MS = 60_000;

/** A server creates the database if need be and admits no other server. A command only visits. */
export type Role = 'server' | 'command';

/** One process's use of the PostgreSQL in a data folder. The first to come starts it and the last to leave stops it. */
export class EmbeddedPostgres {
  url = '';
  /** Which PostgreSQL this is, for a person to read. */
  description = '';
  /** libpq's variables are meant for some other database. */
  readonly env = {};
  private port: number | undefined;
  private session: Client | undefined;
  private rejoining: Promise<void> | undefined;
  private released = false;

  private constructor(
    private readonly cluster: Cluster,
    private readonly role: Role,
  ) {}

  static async open(cluster: Cluster, role: Role): Promise<EmbeddedPostgres> {
    try {
      cluster.checkNotLost();
      if (!cluster.exists()) {
        if (role === 'server') await cluster.create();
        else throw new UserError(`No ledger is in ${cluster.dataDir}. Set LEDGER_DATA_DIR or DATABASE_URL.`);
      }
      const postgres = new EmbeddedPostgres(cluster, role);
      await postgres.join();
      return postgres;
    } catch (error) {
      if (!errorCode(error)) throw error;
      throw new UserError(`Cannot use the data folder ${cluster.dataDir}: ${(error as Error).message}.`);
    }
  }

  async release(): Promise<void> {
    this.released = true;
    await this.rejoining;
    // With no session the database is down or recovering, and nobody else can be using it.
    const last = !this.session || (await isLastUser(this.session));
    if (last) await stopPostmaster(this.cluster);
    await this.session?.end();
  }

  private async join(): Promise<void> {
    let deadline: number | undefined;
    while (!this.released) {
      const { port } = await ensurePostmaster(this.cluster, this.port);
      deadline ??= Date.now() + JOIN_TIMEOUT_MS;
      const url = this.cluster.url(port);
      const session = new Client({
        ...parseAddress(url, this.env).client,
        connectionTimeoutMillis: 5_000,
        query_timeout: 10_000,
      });
      session.on('error', () => undefined);
      try {
        await session.connect();
        await session.query(`SELECT pg_advisory_lock_shared(${USERS_LOCK})`);
        if (this.role === 'server')
          await session.query(`SET lock_timeout = '1s'; SELECT pg_advisory_lock(${SERVER_LOCK})`);
        const { rows } = await session.query<{ server_version: string }>('SHOW server_version');
        this.description = `embedded PostgreSQL ${rows[0]?.server_version}, from ${originOf(runningBinaries(this.cluster))}`;
        [this.url, this.port, this.session] = [url, port, session];
        session.once('end', () => this.onSessionLost());
        return;
      } catch (error) {
        await session.end();
        if (sqlState(error) === '55P03') {
          throw new UserError(
            `Another server is using the data folder ${this.cluster.dataDir}. Stop it, or set LEDGER_DATA_DIR to another.`,
          );
        }
        if (sqlState(error) === '28P01' || Date.now() > deadline) {
          throw new UserError(`Cannot connect to the embedded database: ${unavailable(error).message}.`);
        }
        // It is recovering from a crash, or its last user is just now stopping it.
        await sleep(100);
      }
    }
  }

  /** Starts PostgreSQL again if it has died, on the same port so that the pools find it. */
  private onSessionLost(): void {
    this.session = undefined;
    if (this.released) return;
    this.rejoining = (async () => {
      while (!this.released && !this.session) await this.join().catch(() => sleep(1_000));
    })();
  }
}

async function isLastUser(session: Client): Promise<boolean> {
  try {
    await session.query('SELECT pg_advisory_unlock_all()');
    const { rows } = await session.query<{ last: boolean }>(`SELECT pg_try_advisory_lock(${USERS_LOCK}) AS last`);
    return rows[0]?.last === true;
  } catch {
    return true;
  }
}

export function openEmbedded(dataDir: string, role: Role): Promise<EmbeddedPostgres> {
  return EmbeddedPostgres.open(new Cluster(dataDir), role);
}
