import type { ApiKey } from '@app/keys';
import type { AccountIdentity, Address } from '@app/ledger';
import { ApiHeader } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { v5 as uuidv5, v7 as uuidv7 } from 'uuid';
import { DESCRIBE_ACCOUNT, senderOf } from '../../plumbing/auth/caller';
import { requestParameter } from '../../plumbing/input/parameters';
import { decodeHeader, MAX_NAME, readName } from '../../plumbing/input/text';

/** All that a command posted under an account has besides its body. */
export interface Envelope extends Address {
  idempotency: string | undefined;
  reply: FastifyReply;
}

export const IDEMPOTENCY_KEY = 'Idempotency-Key';

export const REPLAY_HEADER = {
  'Idempotent-Replayed': { description: '`true` if this repeats an earlier answer.', schema: { type: 'string' } },
};

/** All that a request to create a key or a webhook has besides its body. */
export interface Creation {
  actor: string;
  /** Of what is created. A retry with the same idempotency key gives the same id, and so finds what the first try made. */
  id: string;
  reply: FastifyReply;
}

/** Never change this, or how ids are made from it: a retry would create a second key or webhook. */
const CREATED_IDS = '4c0f6a52-93d7-4b1e-a8c5-7e21d09b36fa';

export const Addressed = ({ needsKey = false } = {}): ParameterDecorator =>
  requestParameter(
    (request, reply): Envelope => ({
      sender: senderOf(request.key as ApiKey),
      accountId: (request.account as AccountIdentity).id,
      idempotency: idempotencyKeyOf(request),
      reply,
    }),
    DESCRIBE_ACCOUNT,
    describeKey(needsKey),
  );

export const Creating = (thing: 'key' | 'webhook'): ParameterDecorator =>
  requestParameter((request, reply): Creation => {
    const [{ id: actor }, key] = [request.key as ApiKey, idempotencyKeyOf(request)];
    return { actor, id: key === undefined ? uuidv7() : uuidv5(`${thing} ${actor} ${key}`, CREATED_IDS), reply };
  }, describeKey(false));

export function markReplay(reply: FastifyReply, replayed: boolean): void {
  if (replayed) reply.header('idempotent-replayed', 'true');
}

function idempotencyKeyOf({ headers }: FastifyRequest): string | undefined {
  const given = headers['idempotency-key'] as string | undefined;
  return given === undefined ? undefined : readName(IDEMPOTENCY_KEY, decodeHeader(IDEMPOTENCY_KEY, given));
}

function describeKey(required: boolean): MethodDecorator {
  return ApiHeader({
    name: IDEMPOTENCY_KEY,
    required,
    description: 'Makes a retry safe: the same key with the same command gets the first answer and writes nothing.',
    schema: { type: 'string', minLength: 1, maxLength: MAX_NAME },
  });
}
