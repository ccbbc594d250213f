import { hash } from 'node:crypto';
import type { LedgerEvent } from '@app/domain';
import { hashOf } from './canonical';

export type ChainedEvent = LedgerEvent & { readonly previous_hash: string | null; readonly hash: string };
export type SealedEvent = ChainedEvent & { readonly position: number };

export interface Checkpoint {
  readonly position: number;
  readonly digest: string;
}

export const FIRST_CHECKPOINT: Checkpoint = { position: 0, digest: '00'.repeat(32) };

export function chain(event: LedgerEvent, previous_hash: string | null): ChainedEvent {
  const { account_id, version, id, type, recorded_at, data } = event;
  const hash = hashOf({ account_id, version, id, type, recorded_at, data, previous_hash });
  return { account_id, version, id, type, recorded_at, data, previous_hash, hash } as ChainedEvent;
}

export function nextCheckpoint({ position, digest }: Checkpoint, eventHash: string): Checkpoint {
  return { position: position + 1, digest: hash('sha256', Buffer.from(digest + eventHash, 'hex')) };
}
