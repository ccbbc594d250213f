import { setTimeout as sleep } from 'node:timers/promises';
import { ONLY_SHARD, type Pool, type Sql } from '@app/database';
import { type Checkpoint, nextCheckpoint } from './hash';

/** A round takes whole transactions of a shard, until it has this many of them or this many events. */
const TRANSACTIONS_A_ROUND = 200;
const EVENTS_A_ROUND = 5_000;

/** A sealer that hangs loses its lock after this long, and another replica takes over. */
const TIMEOUT_MS = 5_000;
const POLL_MS = 25;

interface Waiting {
  readonly account_id: string;
  readonly version: number;
  readonly hash: string;
}

export async function hasUnsealed(sql: Sql, shardKey = ONLY_SHARD): Promise<boolean> {
  const oldest = await sql.query('SELECT 1 FROM unsealed WHERE shard_key = $1 ORDER BY left_at LIMIT 1', [shardKey]);
  return oldest.length > 0;
}

/**
 * Gives positions to these shards' committed events, and returns how many. Only what has committed is visible here, so
 * a slow transaction simply gets a later position. Any number of replicas may call this: one gets the checkpoint's lock.
 */
export function seal(pool: Pool, shardKeys: readonly string[] = [ONLY_SHARD]): Promise<number> {
  return pool.transaction((tx) => sealRound(tx, shardKeys), { timeoutMs: TIMEOUT_MS });
}

async function sealRound(tx: Sql, shardKeys: readonly string[]): Promise<number> {
  const [start] = await tx.query<Checkpoint>(`SELECT position, digest FROM checkpoint FOR UPDATE SKIP LOCKED`);
  if (!start) return 0;

  const most = Math.ceil(EVENTS_A_ROUND / shardKeys.length);
  const taken = (await Promise.all(shardKeys.map((key) => takeOldest(tx, key, most)))).flat();
  if (taken.length === 0) return 0;

  const given = tx.query(
    `INSERT INTO positions (position, account_id, version)
     SELECT generate_series($1::bigint + 1, $1 + cardinality($2::uuid[])), unnest($2::uuid[]), unnest($3::bigint[])`,
    [start.position, taken.map((event) => event.account_id), taken.map((event) => event.version)],
  );
  const { position, digest } = taken.map((event) => event.hash).reduce(nextCheckpoint, start);
  const moved = tx.query(`UPDATE checkpoint SET position = $1, digest = decode($2, 'hex')`, [position, digest]);
  await Promise.all([given, moved]);
  return position - start.position;
}

/** It returns the rows that it deletes, not those that it read, so none can be taken twice. */
function takeOldest(tx: Sql, shardKey: string, events: number): Promise<Waiting[]> {
  return tx.query(
    `WITH taken AS (
       DELETE FROM unsealed WHERE shard_key = $1 AND left_at <= (
         SELECT max(left_at) FROM (
           SELECT left_at, sum(events) OVER (ORDER BY left_at ROWS UNBOUNDED PRECEDING) - events AS before FROM (
             SELECT left_at, cardinality(versions) AS events FROM unsealed WHERE shard_key = $1 ORDER BY left_at LIMIT $2
           ) AS first
         ) AS oldest WHERE before < $3
       ) RETURNING *
     )
     SELECT event.account_id, event.version, encode(event.hash, 'hex') AS hash
     FROM taken, unnest(account_ids, versions, hashes) WITH ORDINALITY AS event (account_id, version, hash, place)
     ORDER BY left_at, id, place`,
    [shardKey, TRANSACTIONS_A_ROUND, events],
  );
}

/** Waits until all that had committed before the call has its position. False if that takes longer than `timeoutMs`. */
export async function awaitSealing(primary: Sql, timeoutMs: number): Promise<boolean> {
  const deadline = performance.now() + timeoutMs;
  // Later writes are left later, and are not waited for. As text, the time keeps its microseconds.
  const [newest] = await primary.query<{ left_at: string | null }>(
    'SELECT max(left_at)::text AS left_at FROM unsealed',
  );
  const waiting = 'SELECT 1 FROM unsealed WHERE left_at <= $1 LIMIT 1';
  while (newest?.left_at && (await primary.query(waiting, [newest.left_at])).length > 0) {
    if (performance.now() > deadline) return false;
    await sleep(POLL_MS);
  }
  return true;
}

/** How long the oldest event without a position has waited, in seconds. */
export async function sealerLag(sql: Sql): Promise<number> {
  const [oldest] = await sql.query<{ seconds: number | null }>(
    'SELECT max(extract(epoch FROM clock_timestamp() - left_at)::float8) AS seconds FROM unsealed',
  );
  return Math.max(oldest?.seconds ?? 0, 0);
}
