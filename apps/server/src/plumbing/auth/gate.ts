import { type ApiKey, Keys, RateLimiter } from '@app/keys';
import type { AccountIdentity } from '@app/ledger';
import { Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import type { IncomingHttpHeaders } from 'node:http';
import { ApiError } from '../errors/api-error';
import { checkUrl, readName } from '../input/text';
import { type Access, requireScope, scopesOf } from './access';
import { Reach } from './reach';

declare module 'fastify' {
  interface FastifyRequest {
    key?: ApiKey;
    account?: AccountIdentity;
  }
}

const BEARER = /^Bearer +(\S+)$/i;

/** Decides who gets in: a valid key, within its rate limit, with the scope, that reaches the path's `:account`. */
@Injectable()
export class Gate {
  private readonly limiter = new RateLimiter();

  constructor(
    private readonly keys: Keys,
    private readonly reach: Reach,
  ) {}

  guarding(access: Access | undefined): (request: FastifyRequest) => Promise<void> {
    const scopes = access === undefined ? [] : scopesOf(access);

    return async (request) => {
      const key = await this.keys.authenticate(presentedSecret(request.headers));
      if (!key) throw new ApiError('unauthenticated', 'The API key is unknown, revoked or expired.');
      request.key = key;

      if (!this.limiter.admits(key)) {
        throw new ApiError('rate_limited', `This key may make ${key.rate_limit} requests a second.`);
      }
      if (access === undefined) throw new ApiError('forbidden', 'This route declares no scope, so it is closed.');
      if (access !== 'any-key') requireScope(key, ...scopes);

      checkUrl(request.url);
      const { account } = request.params as { account?: string };
      if (account) request.account = await this.reach.account(key, readName('account', account));
    };
  }
}

function presentedSecret({ authorization, 'x-api-key': apiKey }: IncomingHttpHeaders): string {
  if (authorization !== undefined && apiKey !== undefined) {
    throw new ApiError('unauthenticated', 'Send the key in Authorization or in x-api-key, not in both.');
  }
  const secret = authorization === undefined ? apiKey : BEARER.exec(authorization)?.[1];
  if (typeof secret === 'string') return secret;
  throw new ApiError('unauthenticated', 'Send an API key as "Authorization: Bearer sk_…" or as "x-api-key: sk_…".');
}
