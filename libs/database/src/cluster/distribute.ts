import { type Settings, UserError } from '@app/settings';
import { type Database, openDatabase } from '../database';
import { changeSchema } from '../schema/owner';
import { Pool } from '../pool/pool';
import { describeAddress } from '../address/address';
import { DatabaseUnavailable } from '../errors';
import { layOut, type OnTable } from './layout';
import { checkCluster, checkNoServerRuns } from './preconditions';
import { isDistributed, readPlacements } from './topology';

/** More shards only make a group of commands smaller. Fewer would leave nothing to give to a new worker. */
const SHARDS_A_WORKER = 4;

export interface DistributeOptions {
  readonly shards?: number;
  /** Gives every event its position. Rows that await one are in the order of a single shard. */
  readonly sealAll: (database: Database) => Promise<void>;
  readonly onTable?: OnTable;
}

export interface Distributed {
  readonly shards: number;
  readonly workers: number;
  readonly already: boolean;
}

/** Spreads a ledger over the cluster whose coordinator is DATABASE_URL, in one transaction. */
export async function distribute(settings: Settings, options: DistributeOptions): Promise<Distributed> {
  const url = settings.databaseUrl;
  if (!url)
    throw new UserError("Set DATABASE_URL to a Citus cluster's coordinator. The embedded PostgreSQL has no Citus.");

  const coordinator = new Pool({ name: 'distribute', url, size: 1, timeoutMs: 10_000 });
  try {
    const workers = (await checkCluster(coordinator, url)).length;
    const { length: existing } = await readPlacements(coordinator);
    if (existing > 0 && (options.shards ?? existing) !== existing) {
      throw new UserError(`The ledger is already distributed, in ${existing} shards. Their number cannot be changed.`);
    }
    if (existing > 0) return { shards: existing, workers, already: true };
    await checkNoServerRuns(coordinator);

    const database = await openDatabase(settings, { migrate: true });
    await options.sealAll(database).finally(() => database.close());

    const shards = options.shards ?? workers * SHARDS_A_WORKER;
    await changeSchema({ url }, 'distributed', async (tx) => {
      await tx.query('LOCK TABLE wallets, events, unsealed IN ACCESS EXCLUSIVE MODE');
      await checkNoServerRuns(tx);
      if ((await isDistributed(tx)) || (await tx.query('SELECT 1 FROM unsealed LIMIT 1')).length > 0) {
        throw new UserError('The ledger was written to meanwhile. Stop every server, and run this again.');
      }
      await layOut(tx, shards, options.onTable);
    });
    return { shards, workers, already: false };
  } catch (error) {
    if (!(error instanceof DatabaseUnavailable)) throw error;
    throw new UserError(`Cannot connect to the database at ${describeAddress(url)}: ${error.message}.`);
  } finally {
    await coordinator.close();
  }
}
