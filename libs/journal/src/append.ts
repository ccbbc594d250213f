import type { BulkInsert } from '@app/database';
import { rowOf } from './event-row';
import type { ChainedEvent } from './hash';

/** What the sealer needs of an event, so that it never has to read `events`. */
export type Unsealed = readonly [account_id: string, version: number, hash: string];

/** The caller holds the lock of every account named, and passes each account's events in version order. */
export function append(events: readonly ChainedEvent[]): BulkInsert[] {
  return [
    {
      sql: (rows) => `INSERT INTO events SELECT * FROM json_populate_recordset(NULL::events, ${rows})`,
      rows: events.map(rowOf),
    },
    {
      sql: (rows) => `INSERT INTO unsealed (events) VALUES (${rows})`,
      rows: events.map((event): Unsealed => [event.account_id, event.version, event.hash]),
    },
  ];
}
