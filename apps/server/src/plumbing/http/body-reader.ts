import type { ApiKey } from '@app/keys';
import type { FastifyRequest, preValidationHookHandler } from 'fastify';
import type { IncomingHttpHeaders } from 'node:http';
import { ApiError, invalid } from '../errors/api-error';
import { BodyBudget, MIB } from './body-budget';
import { parseJson } from './parse-json';
import { whenAnswered } from './when-answered';

export { MIB };

export type BodyLimit = number | ((request: FastifyRequest) => number);

/** The start of each body is not counted, so that large batches cannot crowd out single commands. */
const UNCOUNTED_BYTES = 4096;

const JSON_TYPE = /^application\/([\w.-]+\+)?json\s*(;|$)/i;
/** A list of codings, in any case, that may be empty. */
const UNENCODED = /^(identity\b|[\s,])*$/i;

export function announcesBody({ headers }: FastifyRequest): boolean {
  return headers['transfer-encoding'] !== undefined || Number(headers['content-length']) > 0;
}

/**
 * Reads JSON bodies, within a limit for each and a budget for all. An empty body is left undefined. Fastify's own reader
 * binds an async resource to each request, which on Node 20 is an eighth of what a consumption costs the server.
 */
export class BodyReader {
  private readonly budget = new BodyBudget();

  upTo(bodyLimit: BodyLimit): preValidationHookHandler {
    return (request, reply, done) => {
      if (!announcesBody(request)) return done();
      const limit = typeof bodyLimit === 'number' ? bodyLimit : bodyLimit(request);
      if (Number(request.headers['content-length']) > limit) return done(tooLarge(limit));

      const key = request.key as ApiKey;
      const chunks: Buffer[] = [];
      let size = 0;
      let counted = 0;
      const release = (): void => {
        this.budget.giveBack(key, counted);
        counted = 0;
      };
      const onData = (chunk: Buffer): void => {
        chunks.push(chunk);
        size += chunk.length;
        if (size > limit) return refuse(tooLarge(limit));
        if (size <= UNCOUNTED_BYTES) return;
        if (!this.budget.take(key, chunk.length)) return refuse(overloaded());
        const isFirst = counted === 0;
        counted += chunk.length;
        if (isFirst) whenAnswered(reply, release);
      };
      const onEnd = (): void => {
        try {
          if (size > 0) request.body = decode(request.headers, Buffer.concat(chunks.splice(0)));
        } catch (error) {
          return done(error as ApiError);
        }
        done();
      };
      // The rest of the body flows on and is thrown away, so that its sender gets to read the answer.
      const refuse = (error: ApiError): void => {
        request.raw.off('data', onData).off('end', onEnd);
        chunks.length = 0;
        // At once, or a second body that races this one for the last of the room would be refused as well.
        release();
        done(error);
      };
      request.raw.on('data', onData).on('end', onEnd);
    };
  }
}

function decode(headers: IncomingHttpHeaders, bytes: Buffer): unknown {
  const { 'content-type': type = 'application/json', 'content-encoding': encoding = 'identity' } = headers;
  if (!JSON_TYPE.test(type)) throw invalid('Content-Type', 'must be application/json');
  if (!UNENCODED.test(encoding)) throw invalid('Content-Encoding', 'is not supported: send the body uncompressed');
  return parseJson(bytes);
}

function tooLarge(limit: number): ApiError {
  return new ApiError('too_large', `The body may be at most ${limit / MIB} MiB.`);
}

function overloaded(): ApiError {
  return new ApiError('unavailable', 'Too many large requests are under way. Retry shortly.');
}
