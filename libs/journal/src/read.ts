import type { Sql } from '@app/database';
import { eventOf, type EventRow } from './event-row';
import { type Checkpoint, FIRST_CHECKPOINT, type SealedEvent } from './hash';

export interface JournalFilter {
  /** The last position wanted. */
  readonly until?: number;
  /** No index serves this, to save disk: it costs a scan of `positions`, which is narrow, from `after` on. */
  readonly accountId?: string;
}

export async function readJournal(
  sql: Sql,
  after: number,
  limit: number,
  { until, accountId }: JournalFilter = {},
): Promise<SealedEvent[]> {
  const rows = await sql.query<EventRow & { position: number }>(
    `SELECT position, event.*
     FROM (
       SELECT * FROM positions
       WHERE position > $1 AND ($3::bigint IS NULL OR position <= $3) AND ($4::uuid IS NULL OR account_id = $4)
       ORDER BY position LIMIT $2
     ) AS page, LATERAL (SELECT * FROM events WHERE account_id = page.account_id AND version = page.version LIMIT 1) AS event
     ORDER BY position`,
    [after, limit, until, accountId],
  );
  return rows.map((row) => ({ position: row.position, ...eventOf(row) }));
}

export async function readCheckpoint(sql: Sql): Promise<Checkpoint> {
  const [checkpoint] = await sql.query<Checkpoint>(`SELECT position, encode(digest, 'hex') AS digest FROM checkpoint`);
  return checkpoint ?? FIRST_CHECKPOINT;
}
