import { createServer, type IncomingHttpHeaders, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';

export interface Received {
  path: string;
  headers: IncomingHttpHeaders;
  text: string;
  body: any;
}

export interface Receiver {
  url: string;
  port: number;
  /** The requests so far, oldest first: all of them, or those to one path. */
  received(path?: string): Received[];
  /** Sets how a path answers from now on. By default it is 204. */
  answer(path: string, respond: (response: ServerResponse, request: Received) => void): void;
  close(): Promise<void>;
}

/** A webhook receiver on a free loopback port. */
export async function startReceiver(): Promise<Receiver> {
  const requests: Received[] = [];
  const answers = new Map<string, Parameters<Receiver['answer']>[1]>();
  const server = createServer((request, response) => {
    let text = '';
    request.setEncoding('utf8').on('data', (chunk) => (text += chunk));
    request.on('end', () => {
      const received = { path: request.url!, headers: request.headers, text, body: text && JSON.parse(text) };
      requests.push(received);
      const respond = answers.get(received.path);
      if (respond) respond(response, received);
      else response.writeHead(204).end();
    });
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const { port } = server.address() as AddressInfo;

  return {
    url: `http://127.0.0.1:${port}`,
    port,
    received: (path) => requests.filter((request) => path === undefined || request.path === path),
    answer: (path, respond) => void answers.set(path, respond),
    close: () => new Promise((resolve) => server.close(() => resolve()).closeAllConnections()),
  };
}
