import type { Pool, Sql } from '@app/database';
import type { Unsealed } from './append';
import { bytea } from './event-row';
import { type Checkpoint, nextCheckpoint } from './hash';

/** Of `unsealed`: a few thousand events at most are in memory, unless one transaction wrote more. */
const ROWS_A_ROUND = 200;
const BYTES_A_ROUND = 500_000;

/** A sealer that hangs loses its lock after this long, and another replica takes over. */
const TIMEOUT_MS = 5_000;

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

  const taken = await tx.query<{ events: Unsealed[] }>(
    `WITH oldest AS (
       SELECT id, sum(pg_column_size(events)) OVER (ORDER BY id) - pg_column_size(events) AS bytes_before
       FROM (SELECT id, events FROM unsealed ORDER BY id LIMIT $1) AS first
     ), taken AS (
       DELETE FROM unsealed WHERE id = ANY (ARRAY(SELECT id FROM oldest WHERE bytes_before < $2)) RETURNING id, events
     )
     SELECT events FROM taken ORDER BY id`,
    [ROWS_A_ROUND, BYTES_A_ROUND],
  );
  const events = taken.flatMap((row) => row.events);
  if (events.length === 0) return 0;

  const end = events.reduce((checkpoint, [, , hash]) => nextCheckpoint(checkpoint, hash), start);
  await tx.query(
    `WITH given AS (
       INSERT INTO positions (position, account_id, version)
       SELECT $1::bigint + n, account_id, version
       FROM unnest($2::uuid[], $3::bigint[]) WITH ORDINALITY AS event (account_id, version, n)
     )
     UPDATE checkpoint SET position = $4, digest = $5`,
    [start.position, events.map(([id]) => id), events.map(([, version]) => version), end.position, bytea(end.digest)],
  );
  return events.length;
}

/** How long the oldest event without a position has waited, in seconds. */
export async function sealerLag(sql: Sql): Promise<number> {
  const [oldest] = await sql.query<{ seconds: number }>(
    'SELECT extract(epoch FROM clock_timestamp() - left_at)::float8 AS seconds FROM unsealed ORDER BY id LIMIT 1',
  );
  return oldest?.seconds ?? 0;
}
