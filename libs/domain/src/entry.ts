import type { Credits } from './credits';
import type { EntryEvent, EntryType, Movement } from './events';
import { ENTRY_FIELDS, type Shown } from './fields';
import type { TopupCategory } from './grants';
import type { Instant } from './time';

interface Common<Type extends EntryType> extends Movement {
  readonly id: string;
  readonly account_id: string;
  readonly type: Type;
  readonly recorded_at: Instant;
  readonly actor: string;
  readonly idempotency_key: string | null;
  readonly reason: string | null;
  readonly metadata: Readonly<Record<string, string>>;
}

type EntryOf<Type extends EntryType> = Common<Type> & Shown<(typeof ENTRY_FIELDS)[Type]>;

export type TopupEntry = EntryOf<'topup'> & { readonly category: TopupCategory; readonly priority: number };
export type ConsumeEntry = EntryOf<'consume'>;
export type RefundEntry = EntryOf<'refund'>;
export type AdjustmentEntry = EntryOf<'adjustment'>;
export type ExpiryEntry = EntryOf<'expiry'>;
export type Entry = TopupEntry | ConsumeEntry | RefundEntry | AdjustmentEntry | ExpiryEntry;

/** An entry as the API shows it: the fields of its own command, null where not given, and none of the bookkeeping. */
export function entryOf(event: EntryEvent): Entry {
  const data = event.data as object as Record<string, unknown>;
  const [shared, fields] = [common(event), ENTRY_FIELDS[event.type]];
  const blank = (blanks[event.type] ??= blankOf({ ...shared, ...fields }));
  const entry: Record<string, unknown> = { ...blank };
  Object.assign(entry, shared);
  for (const name in data) if (Object.hasOwn(fields, name)) entry[name] = data[name] ?? null;
  return entry as object as Entry;
}

/** An object that gains this many fields one by one becomes a hash table, which was a twelfth of a batch's cost. */
const blanks: Partial<Record<EntryType, object>> = {};

function blankOf(fields: object): object {
  return Object.fromEntries(Object.keys(fields).map((name) => [name, null]));
}

/** What a consumption counts as in usage lists. One that was settled elsewhere moved no credits. */
export function creditsUsed({ settled_amount, delta }: ConsumeEntry): Credits {
  return settled_amount ?? Math.abs(delta);
}

function common({ id, account_id, type, recorded_at, data }: EntryEvent): Common<EntryType> {
  return {
    id,
    account_id,
    sequence: data.sequence,
    type,
    delta: data.delta,
    balance_after: data.balance_after,
    postings: data.postings,
    occurred_at: data.occurred_at,
    recorded_at,
    actor: data.actor,
    idempotency_key: data.idempotency_key ?? null,
    reason: data.reason ?? null,
    metadata: data.metadata ?? {},
  };
}

/** A customer's key is never shown what a call cost the ledger's owner. */
export function asSeenBy<E extends Entry>(isBound: boolean, entry: E): E {
  return isBound && entry.type === 'consume' ? { ...entry, base_cost: null } : entry;
}
