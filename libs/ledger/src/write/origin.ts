import type { Command } from '@app/domain';
import { hashOf } from '@app/journal';
import type { Sender, Submission } from './submission';

/** An `Idempotency-Key`, or a CloudEvent's identity. */
export type Idempotency = string | { readonly source: string; readonly id: string };

export function submission(command: Command, sender: Sender, idempotency?: Idempotency): Submission {
  const { actor, bound, member } = sender;
  if (idempotency === undefined) return { command, origin: { actor }, sender };

  // Separate spaces keep a customer's key, or an event's id, from using up one of the backend's keys.
  const isHeader = typeof idempotency === 'string';
  const owner = member ? `member:${member}` : bound ? 'bound' : 'backend';
  const origin = {
    actor,
    idempotency_key: isHeader ? idempotency : JSON.stringify([idempotency.source, idempotency.id]),
    idempotency_space: isHeader ? owner : `${owner}:event`,
    fingerprint: fingerprint(command),
  };
  return { command, origin, sender };
}

/** 132 bits of the command's hash. Stored fingerprints are compared for ever, so this must never change. */
export function fingerprint(command: Command): string {
  return hashOf(command, 'base64url').slice(0, 22);
}
