import type { FastifyInstance } from 'fastify';

const GRACE_MS = 20_000;

/** Stops listening, and resolves once every accepted request is answered or the grace period is over. */
export async function drain({ server }: FastifyInstance): Promise<void> {
  if (!server.listening) return;
  // A busy caller's connection is never idle, so its next answer has to end it.
  server.prependListener('request', (_request, response) => response.setHeader('connection', 'close'));
  // Node closes only the connections that are idle now, not those that become so.
  const sweep = setInterval(() => server.closeIdleConnections(), 25);
  const deadline = setTimeout(() => server.closeAllConnections(), GRACE_MS);
  await new Promise((resolve) => server.close(resolve));
  clearInterval(sweep);
  clearTimeout(deadline);
}
