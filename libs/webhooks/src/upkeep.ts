import type { Pool, Sql } from '@app/database';
import { type Lease, record } from './attempts';

/** An attempt not heard of for this long died with its server. */
const LEASE = '30 seconds';
const KEPT_FOR = '7 days';
const ROWS_A_ROUND = 5_000;

/** Says whether there is more to do. Replicas skip each other's rows, so all of them may run this. */
export async function keepUp(pool: Pool): Promise<boolean> {
  await pool.query('DELETE FROM retired_secrets WHERE expires_at <= now()');
  const removed = [await remove(pool, `status <> 'pending' AND last_attempt_at < now() - $1::interval`, KEPT_FOR)];
  for (const { id, deleted } of await webhooksWithDeliveries(pool)) {
    if (deleted) removed.push(await remove(pool, 'webhook_id = $1', id));
    else await pool.transaction((tx) => retryAbandoned(tx, id));
  }
  return removed.includes(ROWS_A_ROUND);
}

/** Hops through the index from one webhook to the next, where DISTINCT would read every row. */
function webhooksWithDeliveries(sql: Sql): Promise<{ id: string; deleted: boolean }[]> {
  return sql.query(
    `WITH RECURSIVE seen (id) AS (
       (SELECT webhook_id FROM deliveries ORDER BY webhook_id LIMIT 1)
       UNION ALL
       SELECT next.webhook_id FROM seen,
         LATERAL (SELECT webhook_id FROM deliveries WHERE webhook_id > seen.id ORDER BY webhook_id LIMIT 1) AS next
     ) SELECT id, id NOT IN (SELECT id FROM webhooks) AS deleted FROM seen`,
  );
}

async function retryAbandoned(tx: Sql, webhookId: string): Promise<void> {
  const leases = await tx.query<Lease>(
    `SELECT id, attempts FROM deliveries
     WHERE webhook_id = $1 AND status = 'pending' AND next_attempt_at IS NULL AND last_attempt_at < now() - $2::interval
     FOR UPDATE SKIP LOCKED`,
    [webhookId, LEASE],
  );
  const attempt = { error: 'the server stopped during the attempt' };
  await record(
    tx,
    webhookId,
    leases.map((lease) => ({ ...lease, attempt })),
  );
}

async function remove(sql: Sql, condition: string, parameter: string): Promise<number> {
  const removed = await sql.query(
    `DELETE FROM deliveries WHERE ctid = ANY (ARRAY(
       SELECT ctid FROM deliveries WHERE ${condition} LIMIT $2 FOR UPDATE SKIP LOCKED
     )) RETURNING 1`,
    [parameter, ROWS_A_ROUND],
  );
  return removed.length;
}
