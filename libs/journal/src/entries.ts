import type { Sql } from '@app/database';
import type { Credits, EntryEvent, EntryType, Instant } from '@app/domain';
import { eventOf, type EventRow } from './event-row';
import { upToSize, WITHOUT_METADATA } from './large-rows';

export interface EntryFilter {
  readonly type?: EntryType;
  /** Both inclusive, by `occurred_at`. */
  readonly from?: Instant;
  readonly to?: Instant;
  readonly order: 'asc' | 'desc';
  /** Only entries beyond this sequence, in that order. */
  readonly beyond?: number;
  readonly limit: number;
}

/** Without their metadata. */
export async function readEntries(sql: Sql, accountId: string, filter: EntryFilter): Promise<EntryEvent[]> {
  const rows = await sql.query<EventRow>(...listing(WITHOUT_METADATA, accountId, filter));
  return rows.map(eventOf) as EntryEvent[];
}

/** In full, so it stops at the first that takes their size past `bytes`, and then says that it `overflowed`. */
export async function readWholeEntries(
  sql: Sql,
  accountId: string,
  filter: EntryFilter,
  bytes: number,
): Promise<{ events: EntryEvent[]; overflowed: boolean }> {
  const [query, parameters] = listing('*', accountId, filter);
  const sized = upToSize(query, orderOf(filter), bytes);
  const rows = await sql.query<EventRow & { overflows: boolean }>(sized, parameters);
  return { events: rows.map(eventOf) as EntryEvent[], overflowed: rows.at(-1)?.overflows ?? false };
}

function listing(columns: string, accountId: string, filter: EntryFilter): [query: string, parameters: unknown[]] {
  return [
    `SELECT ${columns} FROM events
     WHERE account_id = $1 AND sequence IS NOT NULL
       AND ($2::bigint IS NULL OR sequence ${filter.order === 'asc' ? '>' : '<'} $2)
       AND ($3::text IS NULL OR type = $3)
       AND ($4::timestamptz IS NULL OR occurred_at >= $4)
       AND ($5::timestamptz IS NULL OR occurred_at <= $5)
     ORDER BY ${orderOf(filter)} LIMIT $6`,
    [accountId, filter.beyond, filter.type, filter.from, filter.to, filter.limit],
  ];
}

function orderOf({ order }: EntryFilter): string {
  return order === 'asc' ? 'sequence ASC' : 'sequence DESC';
}

export async function readEntry(sql: Sql, accountId: string, id: string): Promise<EntryEvent | undefined> {
  const [row] = await sql.query<EventRow>('SELECT * FROM events WHERE account_id = $1 AND id = $2', [accountId, id]);
  return row?.sequence == null ? undefined : (eventOf(row) as EntryEvent);
}

/** Entries take effect in sequence order, so a binary search finds the last one by then, and no index on time is kept. */
export async function readBalanceAsOf(sql: Sql, accountId: string, asOf: Instant): Promise<Credits> {
  const [last] = await sql.query<{ balance_after: Credits }>(
    `WITH RECURSIVE search (low, high) AS (
       SELECT 0::bigint, sequence FROM wallets WHERE account_id = $1
       UNION ALL
       SELECT CASE WHEN by_then THEN middle ELSE low END, CASE WHEN by_then THEN high ELSE middle - 1 END
       FROM search, LATERAL (
         SELECT sequence AS middle, coalesce(due_at, recorded_at) <= $2 AS by_then
         FROM events WHERE account_id = $1 AND sequence = (low + high + 1) / 2 LIMIT 1
       ) AS entry
       WHERE low < high
     )
     SELECT balance_after FROM events WHERE account_id = $1 AND sequence = (SELECT max(low) FROM search)`,
    [accountId, asOf],
  );
  return last?.balance_after ?? 0;
}
