import { NotFoundException } from '@nestjs/common';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { invalid } from '../errors/api-error';
import { answerClientError } from '../errors/client-error';
import type { ErrorResponder } from '../errors/error-responder';
import type { Log } from '../log';
import { allowOrigins } from './cors';
import { toJson } from './to-json';

const HEADERS_TIMEOUT_MS = 10_000;
const REQUEST_TIMEOUT_MS = 30_000;
/** Also ends a connection whose caller has stopped reading. Longer than any query may run. */
const SILENCE_TIMEOUT_MS = 120_000;
const MAX_CONNECTIONS = 10_000;

const TAME_REQUEST_ID = /^(?!sk_)[\w.:-]{1,128}$/;

/** Fastify, with bounds on slow callers and with its own errors in the contract's form. */
export function createAdapter(errors: ErrorResponder, log: Log, corsOrigins: readonly string[]): FastifyAdapter {
  const adapter = new FastifyAdapter({
    skipMiddie: true,
    genReqId: requestId,
    requestTimeout: REQUEST_TIMEOUT_MS,
    connectionTimeout: SILENCE_TIMEOUT_MS,
    http: { headersTimeout: HEADERS_TIMEOUT_MS, connectionsCheckingInterval: 1000 },
    // Parameters are checked where they are read, which gives a better message than the router's.
    routerOptions: { maxParamLength: Number.MAX_SAFE_INTEGER },
    return503OnClosing: false,
    clientErrorHandler: answerClientError,
    frameworkErrors: (_error: Error, _request: FastifyRequest, reply: FastifyReply) =>
      errors.respond(invalid('url', 'must be percent-encoded UTF-8'), reply),
  });

  const fastify = adapter.getInstance<FastifyInstance>();
  fastify.server.maxConnections = MAX_CONNECTIONS;
  fastify.setReplySerializer(toJson);
  // Told that no method has a body, Fastify leaves them to the BodyReader, which only routes with a key get.
  for (const method of fastify.supportedMethods) {
    fastify.addHttpMethod(method, { hasBody: false, overrideExisting: true });
  }

  adapter.setOnRequestHook((request, reply, done) => {
    // A shared cache knows that `Authorization` makes an answer private, but not that `x-api-key` does.
    reply
      .header('x-request-id', request.id)
      .header('x-content-type-options', 'nosniff')
      .header('cache-control', 'no-store');
    if (allowOrigins(corsOrigins, request, reply)) return;
    done(request.is404 ? new NotFoundException() : undefined);
  });
  if (log.isLevelEnabled('debug')) {
    fastify.addHook('onResponse', (request, { statusCode: status, elapsedTime: ms }, done) => {
      const { id, method, routeOptions, key } = request;
      log.debug({ request_id: id, method, route: routeOptions.url, key_id: key?.id, status, ms }, 'request answered');
      done();
    });
  }
  return adapter;
}

function requestId({ headers }: IncomingMessage): string {
  const given = headers['x-request-id'];
  return typeof given === 'string' && TAME_REQUEST_ID.test(given) ? given : randomUUID();
}
