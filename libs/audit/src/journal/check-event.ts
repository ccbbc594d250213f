import { type Credits, type EntryEvent, EVENT_SCHEMA, type Instant } from '@app/domain';
import { type ChainedEvent, hashOf } from '@app/journal';
import { Fault, NotUnderstood, shown } from '../fault';
import { isInstant, isWhole } from '../values';
import { EVENT_TYPES } from './check-fields';
import { hasEntryType, postingsFault } from './check-postings';

/** All that an account's events so far demand of its next one. */
export interface Head {
  readonly version: number;
  readonly hash: string;
  readonly recorded_at: Instant;
  readonly sequence: number;
  readonly balance: Credits;
}

/** An event as it was found. Only its account is known to be well formed. */
export type FoundEvent = ChainedEvent & { readonly position?: number };

export function isIntact(found: FoundEvent): boolean {
  return hashOf({ ...found, position: undefined, hash: undefined }) === found.hash;
}

/** The account's head after the event. Throws a `Fault` unless the event is intact and follows from `head`. */
export function checkEvent(head: Head | undefined, found: FoundEvent, knownIntact = false): Head {
  const { position, hash } = found;
  const reason =
    knownIntact || isIntact(found)
      ? (linkFault(head, found) ?? contentFault(head, found))
      : 'its hash does not match its content, so the event was altered';
  if (reason) throw new Fault({ position, account_id: found.account_id, version: found.version }, reason);

  const { sequence, balance_after } = hasEntryType(found)
    ? found.data
    : { sequence: head?.sequence ?? 0, balance_after: head?.balance ?? 0 };
  return { version: found.version, hash, recorded_at: found.recorded_at, sequence, balance: balance_after };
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
  if (!isWhole(event.data.schema, 1)) return `its schema is ${shown(event.data.schema)}`;
  if (!EVENT_TYPES.includes(event.type)) return `its type ${shown(event.type)} is unknown`;
  if ((event.type === 'account_opened') !== (head === undefined)) {
    return head ? 'it opens the account a second time' : "the account's first event is not its opening";
  }
  if (!isInstant(event.recorded_at) || event.recorded_at < (head?.recorded_at ?? '')) {
    return `its recorded_at, ${shown(event.recorded_at)}, is not a time at or after that of the account's event before it`;
  }
  if (head && hasEntryType(event)) return entryFault(head, event);
  return 'postings' in data || 'delta' in data || 'balance_after' in data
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
