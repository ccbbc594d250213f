import { hash } from 'node:crypto';
import type { Command } from '@app/domain';
import { canonical } from '@app/journal';
import type { Submission } from './submission';

/** The API key behind a command. */
export interface Sender {
  readonly actor: string;
  readonly bound: boolean;
}

/** An `Idempotency-Key`, or a CloudEvent's identity. */
export type Idempotency = string | { readonly source: string; readonly id: string };

export function submission(command: Command, { actor, bound }: Sender, idempotency?: Idempotency): Submission {
  if (idempotency === undefined) return { command, origin: { actor }, bound };

  // Separate spaces keep a customer's key, or an event's id, from using up one of the backend's keys.
  const isHeader = typeof idempotency === 'string';
  const origin = {
    actor,
    idempotency_key: isHeader ? idempotency : JSON.stringify([idempotency.source, idempotency.id]),
    idempotency_space: (bound ? 'bound' : 'backend') + (isHeader ? '' : ':event'),
    fingerprint: fingerprint(command),
  };
  return { command, origin, bound };
}

/** 132 bits of the command's hash. Stored fingerprints are compared for ever, so this must never change. */
export function fingerprint(command: Command): string {
  return hash('sha256', canonical(command), 'base64url').slice(0, 22);
}
