import { perKey, Rows, type Sql } from '@app/database';
import type { Consumption, EventOf } from '@app/domain';
import { eventOf, type EventRow } from './event-row';
import type { ChainedEvent } from './hash';

type Key<Fields> = { readonly account_id: string } & Readonly<Fields>;

export async function readEvents(sql: Sql, keys: readonly Key<{ version: number }>[]): Promise<ChainedEvent[]> {
  const rows = await perKey<EventRow>(
    sql,
    new Rows({ account_id: 'uuid', version: 'bigint' }, keys),
    'SELECT * FROM events WHERE account_id = wanted.account_id AND version = wanted.version',
  );
  return rows.map(eventOf);
}

export async function readConsumptions(sql: Sql, keys: readonly Key<{ id: string }>[]): Promise<Consumption[]> {
  const rows = await perKey<EventRow & { refunded: number }>(
    sql,
    new Rows({ account_id: 'uuid', id: 'uuid' }, keys),
    `SELECT *, (
       SELECT coalesce(sum(delta), 0)::bigint FROM events
       WHERE account_id = wanted.account_id AND type = 'refund' AND details ->> 'entry_id' = wanted.id::text
     ) AS refunded
     FROM events WHERE account_id = wanted.account_id AND id = wanted.id AND type = 'consume'`,
  );
  return rows.map((row) => ({ event: eventOf(row) as EventOf<'consume'>, refunded: row.refunded }));
}

export async function readInvoiceTopups(
  sql: Sql,
  keys: readonly Key<{ invoice: string; category: string }>[],
): Promise<EventOf<'topup'>[]> {
  const rows = await perKey<EventRow>(
    sql,
    new Rows({ account_id: 'uuid', invoice: 'text', category: 'text' }, keys),
    `SELECT * FROM events
     WHERE account_id = wanted.account_id AND type = 'topup'
       AND details ->> 'stripe_invoice_id' = wanted.invoice AND details ->> 'category' = wanted.category`,
  );
  return rows.map(eventOf) as EventOf<'topup'>[];
}
