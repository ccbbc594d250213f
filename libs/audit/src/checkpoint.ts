import type { ChangesHead, Checkpoint } from '@app/journal';
import { NotUnderstood } from './fault';

/** A checkpoint kept from earlier, which the journal must pass through, and the change log too if it covers that. */
export interface KeptCheckpoint extends Checkpoint {
  readonly changes?: ChangesHead;
}

const FORM = /^(\d{1,15}):([\da-f]{64})(?::(\d{1,15}):([\da-f]{64}))?$/;

export function parseCheckpoint(text: string): KeptCheckpoint {
  const [, position, digest, number, hash] = FORM.exec(text.trim().toLowerCase()) ?? [];
  if (position && digest) {
    return { position: Number(position), digest, ...(hash && { changes: { number: Number(number), hash } }) };
  }
  throw new NotUnderstood(
    '--checkpoint takes POSITION:DIGEST or POSITION:DIGEST:NUMBER:HASH: each pair is a whole number, a colon and 64 hexadecimal digits.',
  );
}
