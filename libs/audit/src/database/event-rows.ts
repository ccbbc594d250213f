import type { Sql } from '@app/database';
import { type EventRow, readPointedTo } from '@app/journal';

// An event may list every grant of its account, and a chunk of such events would not fit in memory. So a chunk comes
// without the details of the large ones, which are then read one at a time.

export type ChunkRow = EventRow & { readonly stored_size: number };

// In bytes as stored, which is compressed.
const LARGE = 8192;
const MOST_AT_ONCE = 2 ** 20;

const COLUMNS: Record<keyof ChunkRow, string> = {
  account_id: 'account_id',
  id: 'id',
  version: 'version',
  recorded_at: 'recorded_at',
  due_at: 'due_at',
  occurred_at: 'occurred_at',
  sequence: 'sequence',
  delta: 'delta',
  balance_after: 'balance_after',
  debit: 'debit',
  credit: 'credit',
  idempotency_key: 'idempotency_key',
  idempotency_space: 'idempotency_space',
  type: 'type',
  previous_hash: 'previous_hash',
  hash: 'hash',
  details: `CASE WHEN pg_column_size(details) <= ${LARGE} THEN details END AS details`,
  stored_size: 'pg_column_size(details) AS stored_size',
};

export const CHUNK_COLUMNS = Object.values(COLUMNS).join(', ');

export function isLarge({ stored_size }: ChunkRow): boolean {
  return stored_size > LARGE;
}

export async function inFull(tx: Sql, row: ChunkRow): Promise<EventRow> {
  const [whole] = await readPointedTo<EventRow>(tx, '*', [row]);
  return whole ?? row;
}

/** The chunks again with every event whole, and cut up where that makes them too large. */
export async function* wholeEvents(tx: Sql, chunks: AsyncIterable<ChunkRow[]>): AsyncGenerator<EventRow[]> {
  for await (const chunk of chunks) {
    const rows: EventRow[] = [];
    let size = 0;
    for (const row of chunk) {
      size += row.stored_size;
      rows.push(isLarge(row) ? await inFull(tx, row) : row);
      if (size < MOST_AT_ONCE) continue;
      yield rows.splice(0);
      size = 0;
    }
    if (rows.length > 0) yield rows;
  }
}
