import { type Settings, UserError } from '@app/settings';
import type { DataSourceOptions } from 'typeorm';
import { describeAddress } from './address/address';
import { type Node, Shards } from './cluster/shards';
import { urlOf } from './cluster/topology';
import { openEmbedded } from './embedded/embedded-postgres';
import { DatabaseUnavailable } from './errors';
import { awaitMigration, migrate, type MigrateOptions, prepareToServe } from './schema/migrate';
import { Pool } from './pool/pool';
import { poolSizes } from './pool/pool-sizes';
import { checkMayAwaitStandby, WITNESS } from './pool/witness';
import { checkSchema, checkServer } from './schema/schema';
import type { Sql } from './statements/sql';

export interface OpenOptions extends Pick<MigrateOptions, 'onProgress' | 'beforeWaiting'> {
  entities?: DataSourceOptions['entities'];
  /** Apply pending migrations, as a server does. Otherwise the schema must already be this release's. */
  migrate?: boolean;
  /** With `migrate`, leave that to another process and wait for it, until this is aborted. */
  wait?: AbortSignal;
}

/** A primary, and what to do once the pools no longer need it. */
interface Primary {
  url: string;
  env?: NodeJS.ProcessEnv;
  description?: string;
  release?(): Promise<void>;
}

/** One pool for each kind of work, so that none can starve another. */
export class Database {
  readonly url: string;
  /** For what a caller is answered about. The synchronous standby has all that such a transaction saw, once it ends. */
  readonly writes: Pool;
  /** On the primary, so that they see every acknowledged write: account reads and keys. */
  readonly reads: Pool;
  /** On DATABASE_READ_URL if there is one: what spans accounts. */
  readonly reports: Pool;
  /** The sealer, the sweeper and other upkeep. */
  readonly background: Pool;
  /** The queue of webhook deliveries. */
  readonly webhooks: Pool;
  /** With the pools of a cluster's workers. Those above all lead to its coordinator. */
  readonly shards: Shards;
  private closing: Promise<void> | undefined;

  constructor(
    private readonly primary: Primary,
    readUrl?: string,
    entities?: OpenOptions['entities'],
    maxConnections?: number,
  ) {
    this.url = primary.url;
    const sizes = poolSizes(maxConnections);
    const shared = { url: primary.url, env: primary.env, entities, timeoutMs: 10_000, shards: () => this.shards };
    const standby = readUrl ? ({ url: readUrl, serves: 'stale reads' } as const) : ({ serves: 'reads' } as const);
    const node = (url: string): Node => ({
      writes: new Pool({ ...shared, url, name: 'writes', size: sizes.writes, witness: WITNESS }),
      background: new Pool({ ...shared, url, name: 'background', size: sizes.background }),
    });
    ({ writes: this.writes, background: this.background } = node(primary.url));
    this.reads = new Pool({ ...shared, name: 'reads', size: sizes.reads, serves: 'reads' });
    this.reports = new Pool({ ...shared, ...standby, name: 'reports', size: sizes.reports, timeoutMs: 30_000 });
    this.webhooks = new Pool({ ...shared, name: 'webhooks', size: sizes.webhooks });
    this.shards = new Shards(this, this.reads, (worker) => node(urlOf(worker, primary.url)));
  }

  /** Which database this is, for a person to read. It holds no password. */
  get description(): string {
    return this.primary.description ?? describeAddress(this.url);
  }

  close(): Promise<void> {
    const pools = [this.writes, this.reads, this.reports, this.background, this.webhooks, this.shards];
    return (this.closing ??= Promise.all(pools.map((pool) => pool.close())).then(() => this.primary.release?.()));
  }
}

/** Connects to DATABASE_URL, or else finds or starts the embedded PostgreSQL, and makes sure that it is fit for use. */
export function openDatabase(settings: Settings, options: OpenOptions = {}): Promise<Database> {
  return open(settings, options, async (primary, sql) => {
    if (!options.migrate) return checkSchema(sql);
    await checkMayAwaitStandby(sql);
    await (options.wait ? awaitMigration(sql, options.wait, options) : prepareToServe(primary, sql, options));
  });
}

/** Migrates without serving, and names the migrations applied. It sets the privileges even if there are none. */
export async function migrateDatabase(
  settings: Settings,
  servingRole?: string,
  onProgress?: MigrateOptions['onProgress'],
): Promise<string[]> {
  const applied: string[] = [];
  const database = await open(settings, { migrate: true }, async (primary) => {
    applied.push(...(await migrate(primary, { servingRole, onProgress })));
  });
  await database.close();
  return applied;
}

async function open(
  settings: Settings,
  options: OpenOptions,
  prepare: (primary: Primary, sql: Sql) => Promise<void>,
): Promise<Database> {
  const primary: Primary = settings.databaseUrl
    ? { url: settings.databaseUrl }
    : await openEmbedded(settings.dataDir, options.migrate ? 'server' : 'command');
  const database = new Database(primary, settings.databaseReadUrl, options.entities, settings.databaseMaxConnections);
  try {
    await checkServer(database.reads);
    await prepare(primary, database.reads);
    await database.shards.refresh();
    return database;
  } catch (error) {
    await database.close();
    if (!(error instanceof DatabaseUnavailable)) throw error;
    throw new UserError(
      `Cannot connect to the database at ${describeAddress(primary.url, primary.env)}: ${error.message}.`,
    );
  }
}
