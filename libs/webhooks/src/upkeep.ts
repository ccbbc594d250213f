import { type Pool, type Sql, sqlState } from '@app/database';
import { record } from './deliveries';
import { lockQueues, queuesOn } from './queue';

const KEPT_FOR = '7 days';
const ROWS_A_ROUND = 5_000;
/** Dropping a table waits for a running backup, and deliveries would wait behind it. */
const DROP_LOCK_TIMEOUT_MS = 200;
const LOCK_NOT_AVAILABLE = '55P03';

interface Queue {
  name: string;
  partition_name: string;
  deleted: boolean;
}

/** Says whether there is more to do. Replicas skip each other's rows, so all of them may run this. */
export async function keepUp(pool: Pool): Promise<boolean> {
  const queues = await pool.query<Queue>(
    `SELECT name, partition_name, NOT EXISTS (SELECT FROM webhooks WHERE id::text = name) AS deleted
     FROM webhook_queue.queue`,
  );
  let more = false;
  for (const queue of queues) {
    if (queue.deleted) {
      await drop(pool, queue);
    } else {
      await pool.transaction((tx) => retryAbandoned(tx, queue.name));
      more = (await prune(pool, queue.name)) === ROWS_A_ROUND || more;
    }
  }
  return more;
}

async function retryAbandoned(tx: Sql, name: string): Promise<void> {
  const jobs = await tx.query<{ id: string }>(
    `SELECT id FROM webhook_queue.job WHERE name = $1 AND state = 'active' AND started_on + expire_in < now()
     FOR UPDATE SKIP LOCKED`,
    [name],
  );
  const attempt = { error: 'the server stopped during the attempt' };
  await record(
    tx,
    name,
    jobs.map(({ id }) => ({ id, attempt })),
  );
}

async function prune(sql: Sql, name: string): Promise<number> {
  const pruned = await sql.query(
    `DELETE FROM webhook_queue.job WHERE name = $1 AND id = ANY (ARRAY(
       SELECT id FROM webhook_queue.job WHERE name = $1 AND completed_on < now() - $2::interval
       ORDER BY completed_on LIMIT $3 FOR UPDATE SKIP LOCKED
     )) RETURNING 1`,
    [name, KEPT_FOR, ROWS_A_ROUND],
  );
  return pruned.length;
}

async function drop(pool: Pool, { name, partition_name }: Queue): Promise<void> {
  try {
    await pool.transaction(
      async (tx) => {
        await lockQueues(tx);
        // pg-boss deletes only an empty queue, and this empties one of any size at once.
        await tx.query(`DROP TABLE IF EXISTS webhook_queue."${partition_name}"`);
        await (await queuesOn(tx)).deleteQueue(name);
      },
      { lockTimeoutMs: DROP_LOCK_TIMEOUT_MS },
    );
  } catch (error) {
    if (sqlState(error) !== LOCK_NOT_AVAILABLE) throw error;
  }
}
