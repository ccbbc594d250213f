import { type BulkInsert, type Columns, Rows } from '@app/database';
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

// The row left in `unsealed` has all that the sealer needs, so that it never reads `events`.
const clause = (rows: string): string => `
  appended AS (INSERT INTO events (${Object.keys(COLUMNS).join(', ')}) ${rows} RETURNING account_id, version, hash),
  left_to_seal AS (
    INSERT INTO unsealed (account_ids, versions, hashes)
    SELECT array_agg(account_id), array_agg(version), array_agg(hash) FROM appended
  )`;

/** The caller holds the lock of every account named, and passes each account's events in version order. */
export function append(events: readonly ChainedEvent[]): BulkInsert[] {
  return [{ rows: new Rows(COLUMNS, events.map(rowOf)), clause }];
}
