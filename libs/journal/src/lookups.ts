// What the rules ask of the journal. Each function takes the keys of many accounts, and leaves out what does not exist.
import { perKey, type Sql } from '@app/database';
import {
  type Consumption,
  type EventOf,
  fundingOf,
  Fundings,
  type LedgerEvent,
  type Payment,
  type Purchase,
  type QueuedFunding,
  type Repayment,
  ROLLOVER_EVENTS,
} from '@app/domain';
import { eventOf, type EventRow } from './event-row';
import type { ChainedEvent } from './hash';

type Key<Fields> = { readonly account_id: string } & Readonly<Fields>;
type ById = readonly Key<{ id: string }>[];

const BY_ID = { account_id: 'uuid', id: 'uuid' } as const;
const BY_VERSION = { account_id: 'uuid', version: 'bigint' } as const;

/** As the index `corrections` has them: the entry or the grant that an event names, and the events that it holds. */
const NAMED = `coalesce(details ->> 'entry_id', details ->> 'grant_id', account_id::text)`;
const CORRECTIONS = `type IN ('refund', 'adjustment', 'expiry', 'period_ended', 'period_restarted')`;

/**
 * The sum of the entries of one type that name the wanted one. An id is unique over all accounts, so this leaves the
 * account out. With it, a planner that has no statistics yet may read all of the account's entries through another index.
 */
function sumOf(type: string, inShard: string): string {
  return `(SELECT coalesce(sum(abs(delta)) FILTER (WHERE type = '${type}'), 0)::bigint FROM events
    WHERE ${inShard} AND ${CORRECTIONS} AND ${NAMED} = wanted.id::text)`;
}

export async function readEvents(sql: Sql, keys: readonly Key<{ version: number }>[]): Promise<ChainedEvent[]> {
  const lookup = (ofAccount: string): string => `SELECT * FROM events WHERE ${ofAccount} AND version = wanted.version`;
  return (await perKey<EventRow>(sql, BY_VERSION, keys, lookup)).map(eventOf);
}

export async function readEventsById(sql: Sql, keys: ById): Promise<ChainedEvent[]> {
  const lookup = (ofAccount: string): string => `SELECT * FROM events WHERE ${ofAccount} AND id = wanted.id`;
  return (await perKey<EventRow>(sql, BY_ID, keys, lookup)).map(eventOf);
}

/** Each account's come oldest first. */
export async function readConsumptions(sql: Sql, keys: ById): Promise<Consumption<QueuedFunding>[]> {
  const rows = await perKey<EventRow & { refunded: number }>(
    sql,
    BY_ID,
    keys,
    (ofAccount, inShard) =>
      `SELECT *, ${sumOf('refund', inShard)} AS refunded FROM events WHERE ${ofAccount} AND id = wanted.id`,
  );
  const consumptions = rows
    .filter(({ type }) => type === 'consume')
    .sort((a, b) => a.version - b.version)
    .map((row) => {
      const event = eventOf(row) as EventOf<'consume'>;
      return { event, refunded: row.refunded, funding: fundingOf(event) };
    });

  const inDebt = byAccount(consumptions.filter(({ funding }) => funding.owed > 0));
  const followed = Array.from(inDebt, async ([accountId, own]) => {
    const fundings = own.map(({ funding }) => funding);
    const now = new Map((await followDebts(sql, accountId, fundings)).map((funding) => [funding.version, funding]));
    for (const one of own) one.funding = now.get(one.event.version) ?? { ...one.funding, draws: [], owed: 0 };
  });
  await Promise.all(followed);
  return consumptions;
}

const REPAYMENTS_A_ROUND = 2_000;

/** Reads on through an account's repayments, once for all of these debts, until they are paid or there are no more. */
async function followDebts(sql: Sql, accountId: string, debts: readonly QueuedFunding[]): Promise<QueuedFunding[]> {
  let followed = Fundings.NONE;
  const waiting = debts.toReversed();
  // Most debts are paid by the first few.
  for (
    let [after, limit] = [0, 20];
    followed.isOwing || waiting.length > 0;
    limit = Math.min(limit * 10, REPAYMENTS_A_ROUND)
  ) {
    if (!followed.isOwing) after = waiting.at(-1)?.version ?? after;
    const page = await sql.query<{ version: number; details: Repayment }>(
      `SELECT version, details FROM events WHERE account_id = $1 AND type = 'debt_repaid' AND version > $2
       ORDER BY version LIMIT $3`,
      [accountId, after, limit],
    );
    for (const { version, details } of page) {
      while ((waiting.at(-1)?.version ?? Infinity) < version) followed = followed.with(waiting.splice(-1));
      followed = followed.repaid(details);
      after = version;
    }
    if (page.length < limit) break;
  }
  return followed.with(waiting.reverse()).all();
}

export async function readPurchases(sql: Sql, keys: ById): Promise<Purchase[]> {
  const rows = await perKey<EventRow & Pick<Purchase, 'expired' | 'reversed'>>(
    sql,
    BY_ID,
    keys,
    (ofAccount, inShard) =>
      `SELECT *, ${sumOf('expiry', inShard)} AS expired, ${sumOf('adjustment', inShard)} AS reversed
       FROM events WHERE ${ofAccount} AND id = wanted.id`,
  );
  const purchases = rows
    .filter(({ type }) => type === 'topup')
    .map((row) => ({ event: eventOf(row) as EventOf<'topup'>, expired: row.expired, reversed: row.reversed }));
  const completed = Array.from(byAccount(purchases), ([accountId, own]) => withLaterEvents(sql, accountId, own));
  return (await Promise.all(completed)).flat();
}

/** Adds what the expiries that name no grant took, and what a plan's credits have been through. */
async function withLaterEvents(sql: Sql, accountId: string, purchases: readonly Purchase[]): Promise<Purchase[]> {
  const isPlan = ({ event }: Purchase): boolean => event.data.category === 'plan';
  // Plan credits that come back too late expire by their grant's name, and a reversal names its top-up.
  const names = purchases.some(isPlan)
    ? `ARRAY(SELECT id::text FROM grants WHERE account_id = $1::uuid AND category = 'plan') || $1::uuid::text`
    : 'ARRAY[$1::uuid::text]';
  const rows = await sql.query<EventRow>(
    `SELECT * FROM (
       SELECT * FROM events WHERE ${sql.shards?.distributed ? 'account_id = $1::uuid' : 'true'} AND ${CORRECTIONS}
         AND ${NAMED} = ANY (${names}) AND version >= $2 OFFSET 0
     ) AS named WHERE account_id = $1::uuid AND type = ANY ($3) ORDER BY version`,
    [
      accountId,
      Math.min(...purchases.map(({ event }) => event.version)),
      purchases.some(isPlan) ? ROLLOVER_EVENTS : ['expiry'],
    ],
  );
  const later: LedgerEvent[] = rows.map(eventOf);

  const lost = new Map<string, number>();
  for (const { type, data } of later) {
    if (type !== 'expiry' || data.grant_id !== undefined) continue;
    for (const { grant_id, amount } of data.draws) lost.set(grant_id, (lost.get(grant_id) ?? 0) + amount);
  }
  return purchases.map((purchase) => ({
    ...purchase,
    expired: purchase.expired + (lost.get(purchase.event.id) ?? 0),
    later: isPlan(purchase) ? later.filter(({ version }) => version > purchase.event.version) : undefined,
  }));
}

/** The top-ups of these categories that have these invoices, or these payments. */
export async function readPaidTopups(
  sql: Sql,
  field: Payment[0],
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

function byAccount<Fact extends { readonly event: LedgerEvent }>(facts: readonly Fact[]): Map<string, Fact[]> {
  const groups = new Map<string, Fact[]>();
  for (const fact of facts) {
    const group = groups.get(fact.event.account_id) ?? [];
    groups.set(fact.event.account_id, group);
    group.push(fact);
  }
  return groups;
}
