import { perKey, type Sql } from '@app/database';
import { afterRepayment, type Consumption, type EventOf, fundingOf, type Purchase } from '@app/domain';
import { eventOf, type EventRow } from './event-row';
import type { ChainedEvent } from './hash';

type Key<Fields> = { readonly account_id: string } & Readonly<Fields>;

export async function readEvents(sql: Sql, keys: readonly Key<{ version: number }>[]): Promise<ChainedEvent[]> {
  const rows = await perKey<EventRow>(
    sql,
    { account_id: 'uuid', version: 'bigint' },
    keys,
    (ofAccount) => `SELECT * FROM events WHERE ${ofAccount} AND version = wanted.version`,
  );
  return rows.map(eventOf);
}

export async function readConsumptions(sql: Sql, keys: readonly Key<{ id: string }>[]): Promise<Consumption[]> {
  const rows = await perKey<EventRow & { refunded: number }>(
    sql,
    { account_id: 'uuid', id: 'uuid' },
    keys,
    (ofAccount) => `SELECT *, (
       SELECT coalesce(sum(delta), 0)::bigint FROM events
       WHERE ${ofAccount} AND type = 'refund' AND details ->> 'entry_id' = wanted.id::text
     ) AS refunded
     FROM events WHERE ${ofAccount} AND id = wanted.id AND type = 'consume'`,
  );
  const consumptions = rows.map((row): Consumption => {
    const event = eventOf(row) as EventOf<'consume'>;
    return { event, refunded: row.refunded, funding: fundingOf(event) };
  });
  return followDebts(sql, consumptions);
}

const REPAYMENTS_A_ROUND = 50;

/** Reads on through the repayments after each consumption that left a debt, until it is paid or there are no more. */
async function followDebts(sql: Sql, consumptions: Consumption[]): Promise<Consumption[]> {
  let following = consumptions.flatMap(({ event, funding }, place) =>
    funding.owed > 0 ? [{ place, account_id: event.account_id, version: event.version }] : [],
  );
  while (following.length > 0) {
    const rows = await perKey<EventRow & { place: number }>(
      sql,
      { place: 'bigint', account_id: 'uuid', version: 'bigint' },
      following,
      (ofAccount) =>
        `SELECT wanted.place, * FROM events
         WHERE ${ofAccount} AND type = 'debt_repaid' AND version > wanted.version ORDER BY version`,
      REPAYMENTS_A_ROUND,
    );
    following = following.flatMap((key) => {
      const own = rows.filter(({ place }) => place === key.place).sort((a, b) => a.version - b.version);
      const before = consumptions[key.place] as Consumption;
      const funding = (own.map(eventOf) as EventOf<'debt_repaid'>[]).reduce(afterRepayment, before.funding);
      consumptions[key.place] = { ...before, funding };
      const last = own[REPAYMENTS_A_ROUND - 1];
      return last && funding.owed > 0 ? [{ ...key, version: last.version }] : [];
    });
  }
  return consumptions;
}

export async function readPurchases(sql: Sql, keys: readonly Key<{ id: string }>[]): Promise<Purchase[]> {
  const rows = await perKey<EventRow & Omit<Purchase, 'event'>>(
    sql,
    { account_id: 'uuid', id: 'uuid' },
    keys,
    (ofAccount) => `SELECT *, (
       SELECT coalesce(sum((draw ->> 'amount')::bigint), 0)::bigint
       FROM events, json_array_elements(details -> 'draws') AS draw
       WHERE ${ofAccount} AND type = 'expiry' AND sequence > topup.sequence
         AND draw ->> 'grant_id' = wanted.id::text
     ) AS expired, (
       SELECT coalesce(-sum(delta), 0)::bigint FROM events
       WHERE ${ofAccount} AND type = 'adjustment' AND sequence > topup.sequence
         AND details ->> 'entry_id' = wanted.id::text
     ) AS reversed
     FROM events AS topup WHERE ${ofAccount} AND id = wanted.id AND type = 'topup'`,
  );
  return rows.map((row) => ({ event: eventOf(row) as EventOf<'topup'>, expired: row.expired, reversed: row.reversed }));
}

/** The fields of a top-up that make it safe to repeat. */
export const PAYMENT_FIELDS = ['stripe_invoice_id', 'payment_id'] as const;

/** The top-ups of these categories that have these invoices, or these payments. */
export async function readPaidTopups(
  sql: Sql,
  field: (typeof PAYMENT_FIELDS)[number],
  keys: readonly Key<{ reference: string; category: string }>[],
): Promise<EventOf<'topup'>[]> {
  const rows = await perKey<EventRow>(
    sql,
    { account_id: 'uuid', reference: 'text', category: 'text' },
    keys,
    (ofAccount) => `SELECT * FROM events
     WHERE ${ofAccount} AND type = 'topup'
       AND details ->> '${field}' = wanted.reference AND details ->> 'category' = wanted.category`,
  );
  return rows.map(eventOf) as EventOf<'topup'>[];
}
