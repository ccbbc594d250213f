import { type ApiKey, Keys, RateLimiter } from '@app/keys';
import { type AccountIdentity, ConcurrencyLimit } from '@app/ledger';
import { Injectable } from '@nestjs/common';
import type { FastifyReply, FastifyRequest, onSendHookHandler } from 'fastify';
import type { IncomingHttpHeaders } from 'node:http';
import { ApiError } from '../errors/api-error';
import { whenAnswered } from '../http/when-answered';

declare module 'fastify' {
  interface FastifyRequest {
    key?: ApiKey;
    account?: AccountIdentity;
  }
}

const BEARER = /^Bearer +(\S+)$/i;

const PATIENCE = { waiting: 1000, waitMs: 5_000 };
const CROWDED = 'This key has too many requests under way';

/** Lets in a valid key, within its rate limit and in its turn. Unlike a guard, it runs before the body is read. */
@Injectable()
export class Gate {
  private readonly limiter = new RateLimiter();
  /** A bound key's turn lasts until its answer has left, which bounds both its connections and the answers it leaves unread. */
  private readonly reads = new ConcurrencyLimit({ atOnce: 2, ...PATIENCE }, CROWDED);
  private readonly writes = new ConcurrencyLimit({ atOnce: 256, ...PATIENCE }, CROWDED);
  private readonly reading = new WeakMap<FastifyRequest, () => void>();

  constructor(private readonly keys: Keys) {}

  readonly admit = async (request: FastifyRequest, reply: FastifyReply): Promise<void> => {
    const key = await this.keys.authenticate(presentedSecret(request.headers));
    if (!key) throw new ApiError('unauthenticated', 'The API key is unknown, revoked or expired.');
    request.key = key;

    if (!this.limiter.admits(key)) {
      throw new ApiError('rate_limited', `This key may make ${key.rate_limit} requests a second.`);
    }
    if (key.account_id === null) return;
    if (request.method !== 'GET' && request.method !== 'HEAD') {
      return whenAnswered(reply, await this.writes.take(key.id));
    }
    // A caller who hangs up has not stopped the query.
    const endTurn = await this.reads.take(key.id);
    const made = new Promise<void>((resolve) => this.reading.set(request, resolve));
    whenAnswered(reply, () => void made.then(endTurn));
  };

  /** For routes that read. */
  readonly noteAnswer: onSendHookHandler = (request, _reply, _payload, done) => {
    this.reading.get(request)?.();
    done();
  };
}

function presentedSecret({ authorization, 'x-api-key': apiKey }: IncomingHttpHeaders): string {
  if (authorization !== undefined && apiKey !== undefined) {
    throw new ApiError('unauthenticated', 'Send the key in Authorization or in x-api-key, not in both.');
  }
  const secret = authorization === undefined ? apiKey : BEARER.exec(authorization)?.[1];
  if (typeof secret === 'string') return secret;
  throw new ApiError('unauthenticated', 'Send an API key as "Authorization: Bearer sk_…" or as "x-api-key: sk_…".');
}
