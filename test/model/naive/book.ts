import { between } from '../expectation';
import { iso, MINUTE } from './calendar';
import { balance, size } from './figures';
import { type Account, type Answer, type Body, type Entry, type EntryType, Id, type Key } from './state';

/** What a caller sent. Entries that the ledger writes by itself have none. */
export interface Sent {
  body: Body;
  key: string | null;
  caller: Key;
}

export function isTooFarAhead(account: Account, { body }: Sent): boolean {
  return Date.parse(body.occurred_at) > account.world.now + 5 * MINUTE;
}

export function append(account: Account, type: EntryType, delta: bigint, fields: Body = {}, sent?: Sent): Entry {
  const { now } = account.world;
  const entry: Entry = {
    id: new Id(),
    sequence: account.entries.length + 1,
    type,
    delta,
    balanceAfter: balance(account) + delta,
    occurredAt: sent?.body.occurred_at ? Date.parse(sent.body.occurred_at) : now,
    effectiveAt: now,
    period: account.period,
    actor: sent ? sent.caller.id : 'system',
    key: sent?.key ?? null,
    fields: sent ? { reason: sent.body.reason ?? null, metadata: sent.body.metadata ?? {}, ...fields } : fields,
    draws: [],
    debt: 0n,
  };
  account.entries.push(entry);
  return entry;
}

export function postings(entry: Entry, wallet: string) {
  const other = {
    topup: `issued:${entry.fields.category}`,
    consume: 'consumed',
    refund: 'refunded',
    adjustment: entry.reverses ? 'reversed' : 'adjustments',
    expiry: 'expired',
  }[entry.type];
  const [debit, credit] = entry.delta > 0n ? [other, wallet] : [wallet, other];
  return [
    { ledger_account: debit, side: 'debit', amount: size(entry) },
    { ledger_account: credit, side: 'credit', amount: size(entry) },
  ];
}

export function recordedAt(account: Account, entry: Entry) {
  return entry.actor === 'system' ? between(entry.effectiveAt, account.world.now) : iso(entry.effectiveAt);
}

export function showEntry(account: Account, entry: Entry) {
  return {
    id: entry.id,
    account_id: account.id,
    sequence: entry.sequence,
    type: entry.type,
    delta: entry.delta,
    balance_after: entry.balanceAfter,
    postings: postings(entry, `wallet:${account.id}`),
    occurred_at: iso(entry.occurredAt),
    recorded_at: recordedAt(account, entry),
    actor: entry.actor,
    idempotency_key: entry.key,
    ...entry.fields,
  };
}

export const created = (account: Account, entry: Entry): Answer => ({ status: 201, body: showEntry(account, entry) });
