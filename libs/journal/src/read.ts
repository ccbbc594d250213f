import { perKey, type Sql } from '@app/database';
import { eventOf, type EventRow } from './event-row';
import { type Checkpoint, FIRST_CHECKPOINT, type SealedEvent } from './hash';

export interface JournalFilter {
  /** The last position wanted. */
  readonly until?: number;
  readonly accountId?: string;
  readonly order?: 'asc' | 'desc';
}

export async function readJournal(
  sql: Sql,
  after: number,
  limit: number,
  filter?: JournalFilter,
): Promise<SealedEvent[]> {
  const rows = await readAtPositions<EventRow>(sql, '*', after, limit, filter);
  return rows.map((row) => ({ position: row.position, ...eventOf(row) }));
}

/** Some columns of each event after a position, in order. A cluster has the positions and the events on different nodes. */
export async function readAtPositions<Row>(
  sql: Sql,
  columns: string,
  after: number,
  limit: number,
  { until, accountId, order }: JournalFilter = {},
): Promise<(Row & { position: number })[]> {
  const page = await sql.query<{ position: number; account_id: string; version: number }>(
    `SELECT * FROM positions
     WHERE position > $1 AND ($3::bigint IS NULL OR position <= $3) AND ($4::uuid IS NULL OR account_id = $4)
     ORDER BY position ${order === 'desc' ? 'DESC' : 'ASC'} LIMIT $2`,
    [after, limit, until, accountId],
  );
  const rows = await readPointedTo<Row>(sql, columns, page);
  return page.flatMap(({ position }, place) => (rows[place] ? Object.assign(rows[place], { position }) : []));
}

/** Some columns of the event that each pointer names, at the pointer's place. */
export async function readPointedTo<Row>(
  sql: Sql,
  columns: string,
  pointers: readonly { readonly account_id: string; readonly version: number }[],
): Promise<((Row & object) | undefined)[]> {
  const found = await perKey<Row & { place: number }>(
    sql,
    { place: 'bigint', account_id: 'uuid', version: 'bigint' },
    pointers.map(({ account_id, version }, place) => ({ place, account_id, version })),
    (ofAccount) => `SELECT wanted.place, ${columns} FROM events WHERE ${ofAccount} AND version = wanted.version`,
  );
  const rows = new Array<(Row & object) | undefined>(pointers.length);
  for (const row of found) rows[row.place] = row;
  return rows;
}

export async function readCheckpoint(sql: Sql): Promise<Checkpoint> {
  const [checkpoint] = await sql.query<Checkpoint>(`SELECT position, digest FROM checkpoint`);
  return checkpoint ?? FIRST_CHECKPOINT;
}
