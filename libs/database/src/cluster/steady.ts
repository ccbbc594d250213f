import { setTimeout as sleep } from 'node:timers/promises';
import { DatabaseUnavailable } from '../errors';
import type { TransactionOptions } from '../pool/begin';
import type { Pool } from '../pool/pool';
import type { Sql } from '../statements/sql';

/** Conflicts with a move of any shard and with itself, and with no read or write. */
const NO_MOVES = 'LOCK TABLE terms IN SHARE UPDATE EXCLUSIVE MODE';
/** Whatever commits on several nodes writes one of these: the sealer, and an opening or a change of name. */
const NO_WIDE_COMMITS = 'LOCK TABLE checkpoint, accounts IN SHARE MODE';
const READ_EVERY_WORKER = 'SET LOCAL citus.max_intermediate_result_size = -1; SELECT count(*) FROM unsealed';

const IN_DOUBT = `SELECT 1 FROM run_command_on_workers(
    'SELECT count(*) FROM pg_prepared_xacts WHERE database = current_database()'
  ) WHERE NOT success OR result <> '0'`;
const DOUBT_TRIES = 60;
const DOUBT_PAUSE_MS = 250;

export interface SteadyOptions extends TransactionOptions {
  /** Takes the locks of anything else that must stand still while the snapshots are opened. */
  readonly pause: (tx: Sql) => Promise<void>;
}

/**
 * A transaction on a cluster during which no shard moves, and no other such transaction runs. If it is REPEATABLE READ
 * its nodes' snapshots agree, because they are opened while nothing commits across nodes. A second connection holds
 * the locks, since taking them would open the snapshots too early.
 */
export async function steadyTransaction<T>(
  pool: Pool,
  work: (tx: Sql) => Promise<T>,
  options: SteadyOptions,
): Promise<T> {
  const keepers = pool.another();
  const guarded = async (keeper: Sql): Promise<T> => {
    await keeper.query(`${NO_MOVES}; SAVEPOINT moving`);
    if (options.isolation === 'REPEATABLE READ') await standStill(keeper, options);
    return pool.transaction(async (tx) => {
      await tx.query(READ_EVERY_WORKER);
      await keeper.query('ROLLBACK TO moving');
      const result = await work(tx);
      // Had the keeper lost its connection, and so its lock, this would fail before anything is committed.
      await keeper.query('SELECT 1');
      return result;
    }, options);
  };
  return keepers.transaction(guarded, { timeoutMs: options.timeoutMs }).finally(() => keepers.close());
}

/** After a crash, a commit can be on some nodes and only prepared on others, until Citus finishes it. */
async function standStill(keeper: Sql, { pause }: SteadyOptions): Promise<void> {
  for (let tries = 0; tries < DOUBT_TRIES; tries++) {
    await pause(keeper);
    await keeper.query(NO_WIDE_COMMITS);
    if ((await keeper.query(IN_DOUBT)).length === 0) return;
    await keeper.query('ROLLBACK TO moving');
    await sleep(DOUBT_PAUSE_MS);
  }
  throw new DatabaseUnavailable('a worker has a prepared transaction that Citus has not yet finished');
}
