import { hash } from 'node:crypto';
import type { LedgerEvent } from '@app/domain';
import { configure } from 'safe-stable-stringify';

export type ChainedEvent = LedgerEvent & { readonly previous_hash: string | null; readonly hash: string };
export type SealedEvent = ChainedEvent & { readonly position: number };

export interface Checkpoint {
  readonly position: number;
  readonly digest: string;
}

export const FIRST_CHECKPOINT: Checkpoint = { position: 0, digest: '00'.repeat(32) };

const stringify = configure({ deterministic: true });

/** RFC 8785: no spaces, keys sorted by UTF-16 code unit, and strings and numbers as `JSON.stringify` writes them. */
export function canonical(value: object): string {
  return stringify(value);
}

/** The one definition of an event's hash. `content` is the event without `position` and `hash`. */
export function hashOf(content: object): string {
  return hash('sha256', canonical(content));
}

export function chain(event: LedgerEvent, previous_hash: string | null): ChainedEvent {
  const { account_id, version, id, type, recorded_at, data } = event;
  const content = { account_id, version, id, type, recorded_at, data, previous_hash };
  return Object.assign(content, { hash: hashOf(content) }) as ChainedEvent;
}

export function nextCheckpoint({ position, digest }: Checkpoint, eventHash: string): Checkpoint {
  return { position: position + 1, digest: hash('sha256', Buffer.from(digest + eventHash, 'hex')) };
}
