import type { ApiKey } from '@app/keys';
import type { AccountIdentity, Sender } from '@app/ledger';
import { ApiHeader } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { DESCRIBE_ACCOUNT, senderOf } from '../../plumbing/auth/caller';
import { requestParameter } from '../../plumbing/input/parameters';
import { decodeHeader, MAX_NAME, readName } from '../../plumbing/input/text';

/** All that a command posted under an account has besides its body. */
export interface Envelope {
  sender: Sender;
  accountId: string;
  idempotency: string | undefined;
  reply: FastifyReply;
}

export const IDEMPOTENCY_KEY = 'Idempotency-Key';

export const REPLAY_HEADER = {
  'Idempotent-Replayed': { description: '`true` if this repeats an earlier answer.', schema: { type: 'string' } },
};

export const Addressed = ({ needsKey = false } = {}): ParameterDecorator =>
  requestParameter(
    readEnvelope,
    DESCRIBE_ACCOUNT,
    ApiHeader({
      name: IDEMPOTENCY_KEY,
      required: needsKey,
      description: 'Makes a retry safe: the same key with the same command gets the first answer and writes nothing.',
      schema: { type: 'string', minLength: 1, maxLength: MAX_NAME },
    }),
  );

export function markReplay(reply: FastifyReply, replayed: boolean): void {
  if (replayed) reply.header('idempotent-replayed', 'true');
}

function readEnvelope({ key, account, headers }: FastifyRequest, reply: FastifyReply): Envelope {
  const given = headers['idempotency-key'] as string | undefined;
  const idempotency = given === undefined ? undefined : readName(IDEMPOTENCY_KEY, decodeHeader(IDEMPOTENCY_KEY, given));
  return { sender: senderOf(key as ApiKey), accountId: (account as AccountIdentity).id, idempotency, reply };
}
