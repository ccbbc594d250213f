import { perKey, type Sql } from '@app/database';
import { eventOf, type EventRow } from './event-row';
import type { ChainedEvent } from './hash';
import { WITHOUT_METADATA } from './large-rows';

/** An account's events after one version, up to and including another. */
export type Stretch = { readonly account_id: string; readonly after: number; readonly until: number };

/** Without their metadata, so that a bound on their number bounds their size. */
export async function readStretches(sql: Sql, stretches: readonly Stretch[]): Promise<ChainedEvent[]> {
  const rows = await perKey<EventRow>(
    sql,
    { account_id: 'uuid', after: 'bigint', until: 'bigint' },
    stretches,
    (ofAccount) => `SELECT ${WITHOUT_METADATA} FROM events
      WHERE ${ofAccount} AND version > wanted.after AND version <= wanted.until ORDER BY version`,
    Math.max(...stretches.map(({ after, until }) => until - after)),
  );
  return rows.map(eventOf);
}
