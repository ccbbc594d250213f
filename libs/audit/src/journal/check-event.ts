import {
  type Credits,
  ENTRY_TYPES,
  type EntryEvent,
  EVENT_SCHEMA,
  type LedgerEvent,
  type OtherDetails,
} from '@app/domain';
import { type ChainedEvent, hashOf } from '@app/journal';
import { Fault, NotUnderstood, shown } from '../fault';
import { postingsFault } from './check-postings';

/** All that an account's events so far demand of its next one. */
export interface Head {
  readonly version: number;
  readonly hash: string;
  readonly recordedMs: number;
  readonly sequence: number;
  readonly balance: Credits;
}

/** An event as it was found. Only its account is known to be well formed. */
export type FoundEvent = ChainedEvent & { readonly position?: number };

const OTHER_TYPES = {
  account_opened: true,
  terms_changed: true,
  period_ended: true,
  period_restarted: true,
  debt_repaid: true,
  draws_undone: true,
  grant_changed: true,
  hold_placed: true,
  hold_released: true,
  hold_expired: true,
  member_allocated: true,
  member_removed: true,
  balance_low: true,
  balance_depleted: true,
} satisfies Record<keyof OtherDetails, true>;

/** Every type of event. The compiler keeps this list complete. */
export const EVENT_TYPES: readonly string[] = [...ENTRY_TYPES, ...Object.keys(OTHER_TYPES)];

/** The account's head after the event. Throws a `Fault` unless the event is intact and follows from `head`. */
export function checkEvent(head: Head | undefined, found: FoundEvent): Head {
  const { position, hash, ...content } = found;
  const reason =
    hashOf(content) === hash
      ? (linkFault(head, found) ?? contentFault(head, found))
      : 'its hash does not match its content, so the event was altered';
  if (reason) throw new Fault({ position, account_id: found.account_id, version: found.version }, reason);

  const { sequence, balance_after } = hasEntryType(found)
    ? found.data
    : { sequence: head?.sequence ?? 0, balance_after: head?.balance ?? 0 };
  return { version: found.version, hash, recordedMs: Date.parse(found.recorded_at), sequence, balance: balance_after };
}

function hasEntryType<E extends LedgerEvent>(event: E): event is E & EntryEvent {
  return (ENTRY_TYPES as readonly string[]).includes(event.type);
}

function linkFault(head: Head | undefined, { version, previous_hash }: ChainedEvent): string | undefined {
  const expected = (head?.version ?? 0) + 1;
  if (version !== expected) {
    return `it has version ${shown(version)} where ${expected} is due, so the account's events were removed, repeated or reordered`;
  }
  if (previous_hash === (head?.hash ?? null)) return undefined;
  return "its previous_hash is not the hash of the account's event before it, so the chain is broken";
}

function contentFault(head: Head | undefined, event: ChainedEvent): string | undefined {
  const data: unknown = event.data;
  if (typeof data !== 'object' || data === null) return 'its data is not an object';
  if (event.data.schema > EVENT_SCHEMA) {
    throw new NotUnderstood(
      `The journal has events of schema ${shown(event.data.schema)}, which need a later release.`,
    );
  }
  if (!Number.isInteger(event.data.schema) || event.data.schema < 1) return `its schema is ${shown(event.data.schema)}`;
  if (!EVENT_TYPES.includes(event.type)) return `its type ${shown(event.type)} is unknown`;
  if ((event.type === 'account_opened') !== (head === undefined)) {
    return head ? 'it opens the account a second time' : "the account's first event is not its opening";
  }
  if (!(Date.parse(event.recorded_at) >= (head?.recordedMs ?? -Infinity))) {
    return `its recorded_at, ${shown(event.recorded_at)}, is not a time at or after that of the account's event before it`;
  }
  if (head && hasEntryType(event)) return entryFault(head, event);
  return 'postings' in data || 'delta' in data
    ? `it moves credits, but ${event.type} is not a type of entry`
    : undefined;
}

function entryFault(head: Head, event: EntryEvent): string | undefined {
  const { delta, sequence, balance_after } = event.data;
  if (!Number.isSafeInteger(delta)) return `its delta, ${shown(delta)}, is not a whole number of credits`;
  const misposted = postingsFault(event);
  if (misposted) return misposted;

  if (sequence !== head.sequence + 1) return `it has sequence ${shown(sequence)} where ${head.sequence + 1} is due`;
  if (balance_after === head.balance + delta && Number.isSafeInteger(balance_after)) return undefined;
  return `its balance_after is ${shown(balance_after)}, but the account's deltas add up to ${head.balance + delta}`;
}
