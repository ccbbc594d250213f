import type { FastifyReply, FastifyRequest, preValidationHookHandler } from 'fastify';
import { ApiError, invalid } from '../errors/api-error';
import { parseJson } from './parse-json';

export const MIB = 1024 * 1024;

export type BodyLimit = number | ((request: FastifyRequest) => number);

/** The bytes of the bodies being read or worked on. Parsed, they take several times as much memory. */
interface Budget {
  readonly most: number;
  inFlight: number;
}

/** The start of each body is not counted, so that large batches cannot crowd out single commands. */
const UNCOUNTED_BYTES = 4096;

const JSON_TYPE = /^application\/([\w.-]+\+)?json\s*(;|$)/i;

export function announcesBody({ headers }: FastifyRequest): boolean {
  return headers['transfer-encoding'] !== undefined || Number(headers['content-length']) > 0;
}

/** Reads JSON bodies, within a limit for each and a budget for all. An empty body is left undefined. */
export class BodyReader {
  private readonly backend: Budget = { most: 32 * MIB, inFlight: 0 };
  /** Bound keys are in customers' hands, so what they send cannot use up the backend's. */
  private readonly customers: Budget = { most: 16 * MIB, inFlight: 0 };

  upTo(bodyLimit: BodyLimit): preValidationHookHandler {
    return (request, reply, done) => {
      if (!announcesBody(request)) return done();
      const limit = typeof bodyLimit === 'number' ? bodyLimit : bodyLimit(request);
      if (Number(request.headers['content-length']) > limit) return done(tooLarge(limit));

      const budget = request.key?.account_id ? this.customers : this.backend;
      const chunks: Buffer[] = [];
      let size = 0;
      let count: ((bytes: number) => void) | undefined;

      const onData = (chunk: Buffer): void => {
        chunks.push(chunk);
        size += chunk.length;
        if (size <= UNCOUNTED_BYTES) return;
        (count ??= this.countUntilAnswered(budget, reply))(chunk.length);
        if (size > limit) refuse(tooLarge(limit));
        else if (budget.inFlight > budget.most) refuse(overloaded());
      };
      const onEnd = (): void => {
        try {
          if (size > 0) request.body = decode(request, Buffer.concat(chunks.splice(0)));
        } catch (error) {
          return done(error as ApiError);
        }
        done();
      };
      const refuse = (error: ApiError): void => {
        request.raw.off('data', onData).off('end', onEnd);
        chunks.length = 0;
        done(error);
      };
      request.raw.on('data', onData).on('end', onEnd);
    };
  }

  private countUntilAnswered(budget: Budget, reply: FastifyReply): (bytes: number) => void {
    // An answer that waits behind another on its connection is not told when the connection is lost.
    const { socket } = reply.request.raw;
    let counted = 0;
    const release = (): void => {
      socket.off('close', release);
      budget.inFlight -= counted;
      counted = 0;
    };
    reply.raw.once('close', release);
    socket.once('close', release);

    return (bytes) => {
      if (socket.destroyed) return;
      counted += bytes;
      budget.inFlight += bytes;
    };
  }
}

function tooLarge(limit: number): ApiError {
  return new ApiError('too_large', `The body may be at most ${limit / MIB} MiB.`);
}

function overloaded(): ApiError {
  return new ApiError('unavailable', 'Too many large requests are under way. Retry shortly.');
}

function decode({ headers }: FastifyRequest, bytes: Buffer): unknown {
  const { 'content-type': type = 'application/json', 'content-encoding': encoding = 'identity' } = headers;
  if (!JSON_TYPE.test(type)) throw invalid('Content-Type', 'must be application/json');
  if (encoding !== 'identity') throw invalid('Content-Encoding', 'is not supported: send the body uncompressed');
  return parseJson(bytes);
}
