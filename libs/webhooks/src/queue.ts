import type { Sql } from '@app/database';
import type PgBoss from 'pg-boss';

/** The wait doubles from 3-6 seconds, so the last of these retries comes 27 hours or more after the first attempt. */
const RETRIES = { retryLimit: 15, retryDelay: 3, retryBackoff: true };
/** An attempt not heard of for this long died with its server. */
const LEASE_SECONDS = 30;

let library: Promise<{ default: typeof PgBoss }> | undefined;

/**
 * pg-boss on the caller's connection, and so in the caller's transaction. It is never started: it has no connections
 * or timers of its own, and a ledger without webhooks does not even load it. Each webhook has a queue, named by its id.
 */
export async function queuesOn(sql: Sql): Promise<PgBoss> {
  const { default: Boss } = await (library ??= import('pg-boss'));
  const executeSql = async (text: string, values: unknown[]): Promise<{ rows: unknown[] }> => ({
    rows: await sql.query(text, values),
  });
  return new Boss({ schema: 'webhook_queue', db: { executeSql } });
}

/** A queue is a partition, and two transactions that each add or drop one would deadlock. */
export async function lockQueues(tx: Sql): Promise<void> {
  await tx.query(`SELECT pg_advisory_xact_lock(hashtextextended('credit-ledger webhook queues', 0))`);
}

export async function createQueue(tx: Sql, name: string): Promise<void> {
  await (await queuesOn(tx)).createQueue(name, { name, ...RETRIES, expireInSeconds: LEASE_SECONDS });
}
