import { setTimeout as sleep } from 'node:timers/promises';
import type { Pool, Sql } from '@app/database';
import { type Checkpoint, nextCheckpoint } from './hash';

/** A round takes whole transactions, until it has this many of them or this many events. */
const TRANSACTIONS_A_ROUND = 200;
const EVENTS_A_ROUND = 5_000;

/** A sealer that hangs loses its lock after this long, and another replica takes over. */
const TIMEOUT_MS = 5_000;
const POLL_MS = 25;

/**
 * Gives positions to committed events, and returns how many. Only what has committed is visible here, so a slow
 * transaction simply gets a later position. Any number of replicas may call this: one gets the checkpoint's lock.
 */
export async function seal(pool: Pool): Promise<number> {
  if ((await pool.query('SELECT FROM unsealed ORDER BY id LIMIT 1')).length === 0) return 0;
  return pool.transaction(sealRound, { timeoutMs: TIMEOUT_MS });
}

async function sealRound(tx: Sql): Promise<number> {
  const [start] = await tx.query<Checkpoint>(
    `SELECT position, encode(digest, 'hex') AS digest FROM checkpoint FOR UPDATE SKIP LOCKED`,
  );
  if (!start) return 0;

  const [sealed] = await tx.query<{ hashes: string | null }>(
    `WITH oldest AS (
       SELECT id, sum(events) OVER (ORDER BY id) - events AS before
       FROM (SELECT id, cardinality(versions) AS events FROM unsealed ORDER BY id LIMIT $2) AS first
     ), taken AS (
       DELETE FROM unsealed WHERE id = ANY (ARRAY(SELECT id FROM oldest WHERE before < $3)) RETURNING *
     ), placed AS (
       SELECT $1::bigint + before + place AS position, event.*
       FROM taken JOIN oldest USING (id),
         unnest(account_ids, versions, hashes) WITH ORDINALITY AS event (account_id, version, hash, place)
       ORDER BY position
     ), given AS (
       INSERT INTO positions (position, account_id, version) SELECT position, account_id, version FROM placed
     )
     SELECT string_agg(encode(hash, 'hex'), ' ' ORDER BY position) AS hashes FROM placed`,
    [start.position, TRANSACTIONS_A_ROUND, EVENTS_A_ROUND],
  );
  if (!sealed?.hashes) return 0;

  const { position, digest } = sealed.hashes.split(' ').reduce(nextCheckpoint, start);
  await tx.query(`UPDATE checkpoint SET position = $1, digest = decode($2, 'hex')`, [position, digest]);
  return position - start.position;
}

/** Waits until all that had committed before the call has its position. False if that takes longer than `timeoutMs`. */
export async function awaitSealing(primary: Sql, timeoutMs: number): Promise<boolean> {
  const deadline = performance.now() + timeoutMs;
  // Later writes get higher ids, and are not waited for.
  const [newest] = await primary.query<{ id: number }>('SELECT id FROM unsealed ORDER BY id DESC LIMIT 1');
  while (newest && (await primary.query('SELECT FROM unsealed WHERE id <= $1 LIMIT 1', [newest.id])).length > 0) {
    if (performance.now() > deadline) return false;
    await sleep(POLL_MS);
  }
  return true;
}

/** How long the oldest event without a position has waited, in seconds. */
export async function sealerLag(sql: Sql): Promise<number> {
  const [oldest] = await sql.query<{ seconds: number }>(
    'SELECT extract(epoch FROM clock_timestamp() - left_at)::float8 AS seconds FROM unsealed ORDER BY id LIMIT 1',
  );
  return oldest?.seconds ?? 0;
}
