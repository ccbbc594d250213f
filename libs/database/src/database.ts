import { type Settings, UserError } from '@app/settings';
import type { DataSourceOptions } from 'typeorm';
import { describeAddress } from './address';
import { openEmbedded } from './embedded/embedded-postgres';
import { DatabaseUnavailable } from './errors';
import { Pool } from './pool';
import { checkSchema, checkServer, migrate } from './schema';

export interface OpenOptions {
  entities?: DataSourceOptions['entities'];
  /** Apply pending migrations, as a server does. Otherwise the schema must already be this release's. */
  migrate?: boolean;
}

/** A primary, and what to do once the pools no longer need it. */
interface Primary {
  url: string;
  release?(): Promise<void>;
}

/** One pool for each kind of work, so that none can starve another. */
export class Database {
  readonly url: string;
  readonly writes: Pool;
  /** On the primary, so that they see every acknowledged write: account reads and keys. */
  readonly reads: Pool;
  /** On DATABASE_READ_URL if there is one: what spans accounts. */
  readonly reports: Pool;
  /** The sealer, the sweeper and other upkeep. */
  readonly background: Pool;
  private closing: Promise<void> | undefined;

  constructor(
    private readonly primary: Primary,
    readUrl?: string,
    entities?: OpenOptions['entities'],
  ) {
    this.url = primary.url;
    const shared = { url: primary.url, entities, timeoutMs: 10_000 };
    this.writes = new Pool({ ...shared, name: 'writes', size: 8 });
    this.reads = new Pool({ ...shared, name: 'reads', size: 6 });
    this.reports = new Pool({ ...shared, name: 'reports', size: 3, url: readUrl ?? primary.url, timeoutMs: 30_000 });
    this.background = new Pool({ ...shared, name: 'background', size: 4 });
  }

  close(): Promise<void> {
    const pools = [this.writes, this.reads, this.reports, this.background];
    return (this.closing ??= Promise.all(pools.map((pool) => pool.close())).then(() => this.primary.release?.()));
  }
}

/** Connects to DATABASE_URL, or else finds or starts the embedded PostgreSQL, and makes sure that it is fit for use. */
export async function openDatabase(settings: Settings, options: OpenOptions = {}): Promise<Database> {
  const primary = settings.databaseUrl
    ? { url: settings.databaseUrl }
    : await openEmbedded(settings.dataDir, options.migrate ? 'server' : 'command');
  const database = new Database(primary, settings.databaseReadUrl, options.entities);
  try {
    await checkServer(database.reads);
    await (options.migrate ? migrate(database.url, database.reads) : checkSchema(database.reads));
    return database;
  } catch (error) {
    await database.close();
    if (!(error instanceof DatabaseUnavailable)) throw error;
    throw new UserError(`Cannot connect to the database at ${describeAddress(database.url)}: ${error.message}.`);
  }
}
