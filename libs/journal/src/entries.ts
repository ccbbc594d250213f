import type { Sql } from '@app/database';
import type { Credits, EntryEvent, EntryType, Instant } from '@app/domain';
import { eventOf, type EventRow } from './event-row';
import { upToSize, WITHOUT_METADATA } from './large-rows';

export interface EntryFilter {
  readonly type?: EntryType;
  readonly conversationId?: string;
  /** Only the entries with these sequences. A conversation's are quick to read only if they are given. */
  readonly among?: readonly number[];
  /** Both inclusive, by `occurred_at`. */
  readonly from?: Instant;
  readonly to?: Instant;
  /** Only entries after the first of these sequences, up to and including the second. */
  readonly between?: readonly [number, number];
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

/** Entries in full. They stop at the first that takes their size past a bound, and then they have `overflowed`. */
export interface WholeEntries {
  readonly events: EntryEvent[];
  readonly overflowed: boolean;
}

export function readWholeEntries(
  sql: Sql,
  accountId: string,
  filter: EntryFilter,
  bytes: number,
): Promise<WholeEntries> {
  return readUpTo(sql, listing('*', accountId, filter), orderOf(filter), bytes);
}

/** Entries of any accounts, by `occurred_at`, then id, descending. */
export function readEntriesById(
  sql: Sql,
  keys: readonly { readonly account_id: string; readonly id: string }[],
  bytes: number,
): Promise<WholeEntries> {
  const query = `SELECT events.* FROM (SELECT unnest($1::uuid[]) AS account_id, unnest($2::uuid[]) AS id) AS wanted
    JOIN events USING (account_id, id)`;
  const parameters = [keys.map((key) => key.account_id), keys.map((key) => key.id)];
  return readUpTo(sql, [query, parameters], 'occurred_at DESC, id DESC', bytes);
}

type Statement = [query: string, parameters: unknown[]];

async function readUpTo(sql: Sql, [query, parameters]: Statement, order: string, bytes: number): Promise<WholeEntries> {
  const rows = await sql.query<EventRow & { overflows: boolean }>(upToSize(query, order, bytes), parameters);
  return { events: rows.map(eventOf) as EntryEvent[], overflowed: rows.at(-1)?.overflows ?? false };
}

function listing(columns: string, accountId: string, filter: EntryFilter): Statement {
  const [inRange, parameters] = entryConditions(accountId, filter);
  return [
    `SELECT ${columns} FROM events
     WHERE ($8::text IS NULL OR type = $8) AND ($9::text IS NULL OR details ->> 'conversation_id' = $9)
       AND ($10::bigint[] IS NULL OR sequence = ANY ($10)) AND ${inRange}`,
    [...parameters, filter.type, filter.conversationId, filter.among],
  ];
}

/** The end of a query, for the filter's ranges, order and limit, on any table with an entry's `sequence` and `occurred_at`. */
export function entryConditions(accountId: string, filter: EntryFilter): Statement {
  const { beyond, from, to, between, limit } = filter;
  return [
    `account_id = $1 AND sequence IS NOT NULL
       AND ($2::bigint IS NULL OR sequence ${filter.order === 'asc' ? '>' : '<'} $2)
       AND ($3::timestamptz IS NULL OR occurred_at >= $3)
       AND ($4::timestamptz IS NULL OR occurred_at <= $4)
       AND ($5::bigint IS NULL OR (sequence > $5 AND sequence <= $6))
     ORDER BY ${orderOf(filter)} LIMIT $7`,
    [accountId, beyond, from, to, between?.[0], between?.[1], limit],
  ];
}

function orderOf({ order }: EntryFilter): string {
  return order === 'asc' ? 'sequence ASC' : 'sequence DESC';
}

export async function readEntry(sql: Sql, accountId: string, id: string): Promise<EntryEvent | undefined> {
  const [row] = await sql.query<EventRow>('SELECT * FROM events WHERE account_id = $1 AND id = $2', [accountId, id]);
  return row?.sequence == null ? undefined : (eventOf(row) as EntryEvent);
}

/** The top-ups that have a payment, in any account, by id. */
export async function readPaymentTopups(
  sql: Sql,
  paymentId: string,
  { after, limit }: { readonly after?: string; readonly limit: number },
): Promise<EntryEvent[]> {
  const rows = await sql.query<EventRow>(
    `SELECT * FROM events WHERE type = 'topup' AND details ->> 'payment_id' = $1 AND ($2::uuid IS NULL OR id > $2)
     ORDER BY id LIMIT $3`,
    [paymentId, after, limit],
  );
  return rows.map(eventOf) as EntryEvent[];
}

/** How far an account had come. */
export interface Mark {
  readonly sequence: number;
  readonly balance: Credits;
}

/**
 * After the entries that took effect `before` an instant, or `by` it. They take effect in sequence order, so a binary
 * search finds the last, and no index on time is kept. Each step asks for an order rather than for one sequence: where
 * statistics say that the account is small, the planner would otherwise take any index that starts with the account.
 */
export async function readMark(sql: Sql, accountId: string, when: 'before' | 'by', at: Instant): Promise<Mark> {
  const [last] = await sql.query<Mark>(
    `WITH RECURSIVE search (low, high) AS (
       SELECT 0::bigint, sequence FROM wallets WHERE account_id = $1
       UNION ALL
       SELECT CASE WHEN by_then THEN middle ELSE low END, CASE WHEN by_then THEN high ELSE middle - 1 END
       FROM search, LATERAL (
         SELECT sequence AS middle, coalesce(due_at, recorded_at) ${when === 'by' ? '<=' : '<'} $2 AS by_then
         FROM events WHERE account_id = $1 AND sequence >= (low + high + 1) / 2 ORDER BY sequence LIMIT 1
       ) AS entry
       WHERE low < high
     )
     SELECT sequence, balance_after AS balance FROM events
     WHERE account_id = $1 AND sequence <= (SELECT max(low) FROM search) ORDER BY sequence DESC LIMIT 1`,
    [accountId, at],
  );
  return last ?? { sequence: 0, balance: 0 };
}
