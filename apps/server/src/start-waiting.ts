import { httpUrl, type Settings } from '@app/settings';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { DIALECTS } from './apis/dialects';
import { ApiError } from './plumbing/errors/api-error';
import { dialectOf } from './plumbing/errors/problem';

export interface Waiting {
  url: string;
  port: number;
  close(): Promise<void>;
}

/** Has a server's port until the database is migrated. It is live, so that nothing restarts it, and not ready. */
export async function startWaiting({ host, port }: Settings): Promise<Waiting> {
  const server = createServer(({ url = '' }, response) => {
    const [path = ''] = url.split('?', 1);
    response.setHeader('connection', 'close');
    if (path === '/health/live') return response.setHeader('content-type', 'application/json').end('{"status":"ok"}');

    const dialect = dialectOf(path, DIALECTS);
    const error = new ApiError('unavailable', 'This server is waiting for the database to be migrated.');
    const { status, body } = dialect.render(error, { path, id: randomUUID() });
    response.writeHead(status, { ...dialect.headers, 'content-type': dialect.contentType, 'retry-after': '1' });
    return response.end(JSON.stringify(body));
  });
  await once(server.listen(port, host), 'listening');

  const taken = (server.address() as AddressInfo).port;
  const close = (): Promise<void> => new Promise((resolve) => server.close(() => resolve()).closeAllConnections());
  return { url: httpUrl(host, taken), port: taken, close };
}
