import fastifyStatic from '@fastify/static';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { ApiError } from '../../plumbing/errors/api-error';

const BUILT = join(__dirname, '../../../../../console');

const HEADERS = {
  'content-security-policy': [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "img-src 'self'",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; '),
};

/** Serves the built console. Its files hold no secret, so they need no key. */
export function serveConsole(fastify: FastifyInstance): void {
  // An asset's name holds a hash of its content, so it never changes.
  void fastify.register(fastifyStatic, {
    root: join(BUILT, 'assets'),
    prefix: '/console/assets/',
    decorateReply: false,
    index: false,
    immutable: true,
    maxAge: '1y',
  });
  fastify.get('/console', sendPage);
  fastify.get('/console/*', sendPage);
}

/** Every address gets the one page, whose router takes it from there. */
async function sendPage(_request: FastifyRequest, reply: FastifyReply): Promise<FastifyReply> {
  const page = await readFile(join(BUILT, 'index.html')).catch((error: NodeJS.ErrnoException) => {
    throw error.code === 'ENOENT' ? new ApiError('not_found', 'The console is not built. Run npm run build.') : error;
  });
  return reply.headers(HEADERS).header('cache-control', 'no-cache').type('text/html; charset=utf-8').send(page);
}
