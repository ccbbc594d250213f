import { type ArgumentsHost, Catch, type ExceptionFilter } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { announcesBody } from '../http/body-reader';
import { toJson } from '../http/to-json';
import type { Log } from '../log';
import type { Dialect } from './dialect';
import { dialectOf } from './problem';
import { toApiError } from './to-api-error';

/** The one place where an error becomes an answer, whether a handler, a hook or the router raised it. */
@Catch()
export class ErrorResponder implements ExceptionFilter {
  private quietUntil = 0;

  constructor(
    private readonly log: Log,
    private readonly dialects: readonly Dialect[],
  ) {}

  catch(thrown: unknown, host: ArgumentsHost): void {
    this.respond(thrown, host.switchToHttp().getResponse<FastifyReply>());
  }

  respond(thrown: unknown, reply: FastifyReply): void {
    const { request } = reply;
    const error = toApiError(thrown);
    const [path = ''] = request.url.split('?', 1);
    const dialect = dialectOf(path, this.dialects);
    const { status, body } = dialect.render(error, { path, id: request.id });

    // The route's pattern is logged, not the URL, into which a caller may have pasted a secret.
    const line = { request_id: request.id, method: request.method, route: request.routeOptions.url, status };
    if (error.code === 'internal_error') this.log.error({ ...line, err: thrown }, 'request failed');
    else if (error.code === 'unavailable') this.warnSparingly({ ...line, err: messageOf(thrown) });

    // A key's rate limit is counted by the second, so one second suits both.
    if (error.code === 'unavailable' || error.code === 'rate_limited') reply.header('retry-after', '1');
    if (error.code === 'unauthenticated') reply.header('www-authenticate', 'Bearer');
    // Closing on a caller who is still sending would reset the connection before it reads this answer.
    if (announcesBody(request) && !request.raw.complete) reply.header('connection', 'keep-alive');

    void reply
      .status(status)
      .headers({ ...dialect.headers, 'x-request-id': request.id })
      .type(`${dialect.contentType}; charset=utf-8`)
      .send(toJson(body));
  }

  /** One line a second: a line for each request turned away would add to the overload. */
  private warnSparingly(line: object): void {
    if (performance.now() < this.quietUntil) return;
    this.quietUntil = performance.now() + 1000;
    this.log.warn(line, 'turning requests away');
  }
}

function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}
