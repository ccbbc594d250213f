import { type IncomingMessage, request } from 'node:http';
import type { Ledger } from '../support';
import type { Answer, Body, Key } from './naive/state';

export interface Request {
  method: string;
  path: string;
  body?: Body;
  headers?: Record<string, string>;
  /** By default the admin. */
  caller?: Key;
}

/** Like JSON.parse, but an integer past 2^53 becomes a bigint instead of being rounded. */
function parseExactly(text: string) {
  const marked = text.replace(/(?<=":)-?\d{16,}/g, (digits) =>
    Number.isSafeInteger(Number(digits)) ? digits : `{"digits":"${digits}"}`,
  );
  return marked === text
    ? JSON.parse(text)
    : JSON.parse(marked, (_, value) => (value?.digits ? BigInt(value.digits) : value));
}

/** Plain node:http, because at thousands of requests fetch and supertest cost more than the service does. */
export async function send(ledger: Ledger, { method, path, body, headers, caller }: Request): Promise<Answer> {
  const secret = caller?.secret.value ?? ledger.adminKey;
  const options = {
    method,
    headers: { 'x-api-key': secret, ...(body && { 'content-type': 'application/json' }), ...headers },
  };
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    request(ledger.url + path, options, resolve)
      .on('error', reject)
      .end(body && JSON.stringify(body));
  });
  let text = '';
  for await (const chunk of response.setEncoding('utf8')) text += chunk;
  return {
    status: response.statusCode!,
    body: text ? parseExactly(text) : undefined,
    replayed: response.headers['idempotent-replayed'] === 'true',
  };
}
