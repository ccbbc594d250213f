import { Agent, type IncomingHttpHeaders, request } from 'node:http';

export interface Call {
  method: string;
  /** Sent as it is, with no escaping. */
  path: string;
  headers?: Record<string, string>;
  body?: string | Buffer;
}

export interface Answer {
  status: number;
  headers: IncomingHttpHeaders;
  /** Parsed if it is JSON. */
  body: any;
}

export class NoAnswer extends Error {}

const PATIENCE_MS = 60_000;
const agent = new Agent({ keepAlive: true });

/** One request on a kept connection, far cheaper than supertest's. Rejects if the connection drops, or with `NoAnswer`. */
export function send(url: string, { method, path, headers, body }: Call): Promise<Answer> {
  const { hostname, port } = new URL(url);
  return new Promise((resolve, reject) => {
    const outgoing = request({ hostname, port, method, path, headers, agent, timeout: PATIENCE_MS }, (response) => {
      let text = '';
      response.setEncoding('utf8').on('data', (chunk) => (text += chunk));
      response.on('error', reject).on('end', () => {
        const isJson = /json/.test(response.headers['content-type'] ?? '');
        resolve({ status: response.statusCode!, headers: response.headers, body: isJson ? JSON.parse(text) : text });
      });
    });
    outgoing.on('timeout', () => outgoing.destroy(new NoAnswer(`No answer to ${method} ${path.slice(0, 200)}`)));
    // With a text body, Node would write the headers as UTF-8 and not byte for byte.
    outgoing.on('error', reject).end(body === undefined ? undefined : Buffer.from(body));
  });
}
