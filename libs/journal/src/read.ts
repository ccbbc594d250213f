import type { Sql } from '@app/database';
import { eventOf, type EventRow } from './event-row';
import { type Checkpoint, FIRST_CHECKPOINT, type SealedEvent } from './hash';

export async function readJournal(sql: Sql, after: number, limit: number): Promise<SealedEvent[]> {
  const rows = await sql.query<EventRow & { position: number }>(
    `SELECT position, event.*
     FROM (SELECT * FROM positions WHERE position > $1 ORDER BY position LIMIT $2) AS page,
       LATERAL (SELECT * FROM events WHERE account_id = page.account_id AND version = page.version LIMIT 1) AS event
     ORDER BY position`,
    [after, limit],
  );
  return rows.map((row) => ({ position: row.position, ...eventOf(row) }));
}

export async function readCheckpoint(sql: Sql): Promise<Checkpoint> {
  const [checkpoint] = await sql.query<Checkpoint>(`SELECT position, encode(digest, 'hex') AS digest FROM checkpoint`);
  return checkpoint ?? FIRST_CHECKPOINT;
}
