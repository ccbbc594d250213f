import type { ApiKey } from '@app/keys';
import type { FastifyBodyParser, FastifyReply, FastifyRequest, preParsingHookHandler } from 'fastify';
import type { IncomingHttpHeaders } from 'node:http';
import { type Readable, Transform } from 'node:stream';
import { ApiError, invalid } from '../errors/api-error';
import { BodyBudget, MIB } from './body-budget';
import { parseJson } from './parse-json';
import { whenAnswered } from './when-answered';

export { MIB };

export type BodyLimit = number | ((request: FastifyRequest) => number);

/** The start of each body is not counted, so that large batches cannot crowd out single commands. */
const UNCOUNTED_BYTES = 4096;

const JSON_TYPE = /^application\/([\w.-]+\+)?json\s*(;|$)/i;

export function announcesBody({ headers }: FastifyRequest): boolean {
  return headers['transfer-encoding'] !== undefined || Number(headers['content-length']) > 0;
}

/** Fastify's own parser would round some fractions into integers, mend bad UTF-8, and build any number of values. */
export const parseBody: FastifyBodyParser<Buffer> = ({ headers }, bytes, done) => {
  let body: unknown;
  try {
    if (bytes.length > 0) body = decode(headers, bytes);
  } catch (error) {
    return done(error as ApiError);
  }
  done(null, body);
};

/** Keeps the bodies that Fastify reads within a limit for each and a budget for all. */
export class BodyMeter {
  private readonly budget = new BodyBudget();

  upTo(bodyLimit: BodyLimit): preParsingHookHandler {
    return (request, reply, payload, done) => {
      const { headers } = request;
      // Fastify would refuse a malformed type in its own words, and even where there is no body.
      if (!isJson(headers)) headers['content-type'] = 'application/octet-stream';
      const length = Number(headers['content-length']);
      if (length <= UNCOUNTED_BYTES || !announcesBody(request)) return done();

      const limit = typeof bodyLimit === 'number' ? bodyLimit : bodyLimit(request);
      if (length > limit) return done(tooLarge(limit));
      done(null, this.metered(payload, limit, request.key as ApiKey, reply));
    };
  }

  private metered(payload: Readable, limit: number, key: ApiKey, reply: FastifyReply): Readable {
    let size = 0;
    let counted = 0;
    const release = (): void => {
      this.budget.giveBack(key, counted);
      counted = 0;
    };
    const count = (bytes: number): ApiError | undefined => {
      size += bytes;
      if (size > limit) return tooLarge(limit);
      if (size <= UNCOUNTED_BYTES) return undefined;
      if (!this.budget.take(key, bytes)) return overloaded();
      counted += bytes;
      return undefined;
    };

    const meter = new Transform({
      transform(chunk: Buffer, _encoding, next) {
        const refusal = count(chunk.length);
        // At once, or a second body that races this one for the last of the room would be refused as well.
        if (refusal) release();
        next(refusal, chunk);
      },
    });
    // The rest of a refused body is thrown away, so that its sender gets to read the answer.
    meter.on('close', () => payload.unpipe(meter).resume());
    whenAnswered(reply, () => {
      meter.destroy();
      release();
    });
    return payload.pipe(meter);
  }
}

function decode(headers: IncomingHttpHeaders, bytes: Buffer): unknown {
  const { 'content-encoding': encoding = 'identity' } = headers;
  if (!isJson(headers)) throw invalid('Content-Type', 'must be application/json');
  if (encoding !== 'identity') throw invalid('Content-Encoding', 'is not supported: send the body uncompressed');
  return parseJson(bytes);
}

function isJson({ 'content-type': type }: IncomingHttpHeaders): boolean {
  return type === undefined || JSON_TYPE.test(type);
}

function tooLarge(limit: number): ApiError {
  return new ApiError('too_large', `The body may be at most ${limit / MIB} MiB.`);
}

function overloaded(): ApiError {
  return new ApiError('unavailable', 'Too many large requests are under way. Retry shortly.');
}
