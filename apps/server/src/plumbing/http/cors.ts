import type { FastifyReply, FastifyRequest } from 'fastify';

/** Recoup's routes, under /api/, allow any origin by themselves. */
const PREFIX = '/v1/';

const READABLE = 'Idempotent-Replayed, Retry-After, X-Request-Id';
const PREFLIGHT = { 'access-control-allow-methods': 'GET, POST, PUT, PATCH, DELETE', 'access-control-max-age': '3600' };

/** Lets a page of one of these origins read the answer. Returns true if the request is its preflight, and is answered. */
export function allowOrigins(
  origins: readonly string[],
  { url, method, headers }: FastifyRequest,
  reply: FastifyReply,
): boolean {
  if (origins.length === 0 || !url.startsWith(PREFIX)) return false;
  reply.header('vary', 'Origin');
  if (headers.origin === undefined || !origins.includes(headers.origin)) return false;
  reply.header('access-control-allow-origin', headers.origin).header('access-control-expose-headers', READABLE);
  if (method !== 'OPTIONS') return false;

  // A key travels in a header, never in a cookie, so no header gives a page more than its own key does.
  const asked = headers['access-control-request-headers'];
  if (asked) reply.header('access-control-allow-headers', asked);
  void reply.headers(PREFLIGHT).code(204).send();
  return true;
}
