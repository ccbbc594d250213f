import { type BulkInsert, type Columns, FENCE, Rows, SHARD_KEY } from '@app/database';
import { type EventRow, rowOf } from './event-row';
import type { ChainedEvent } from './hash';

export const COLUMNS: Columns<EventRow> = {
  account_id: 'uuid',
  id: 'uuid',
  version: 'bigint',
  recorded_at: 'timestamptz',
  due_at: 'timestamptz',
  occurred_at: 'timestamptz',
  sequence: 'bigint',
  delta: 'bigint',
  balance_after: 'bigint',
  debit: 'text',
  credit: 'text',
  idempotency_key: 'text',
  idempotency_space: 'text',
  type: 'text',
  details: 'json',
  previous_hash: 'bytea',
  hash: 'bytea',
};

// The row left in `unsealed` has all that the sealer needs, so that it never reads `events`. It comes after every row
// that is there, even if the clock has gone back, or the shard has moved to a node with another.
const clause: BulkInsert['clause'] = ({ select, arrays }) => `
  appended AS (INSERT INTO events (${Object.keys(COLUMNS).join(', ')}) ${select}),
  left_to_seal AS (
    INSERT INTO unsealed (shard_key, left_at, id, account_ids, versions, hashes, fenced)
    SELECT ${SHARD_KEY}, greatest(clock_timestamp(), latest + '1 microsecond'), gen_random_uuid(),
      ${arrays.account_id}, ${arrays.version}, ${arrays.hash}, ${FENCE}
    FROM (SELECT max(left_at) AS latest FROM unsealed WHERE shard_key = ${SHARD_KEY} OFFSET 0) AS waiting
  )`;

/** The accounts are of one shard. The caller holds their locks, and passes each one's events in version order. */
export function append(events: readonly ChainedEvent[]): BulkInsert[] {
  return [{ rows: new Rows(COLUMNS, events.map(rowOf)), clause }];
}
