import http from 'node:http';
import https from 'node:https';
import { urlFault } from './address-guard';
import { guardedLookup } from './lookup';
import { signedHeaders } from './signature';

const TIMEOUT_MS = 10_000;
/** The body is ignored. A short one is read so that its connection can be used again. */
const MAX_ANSWER_BYTES = 64 * 1024;
/** Below the five seconds after which many servers close an idle connection. */
const IDLE_MS = 4_000;

export interface Receiver {
  readonly url: string;
  /** Each signs every message. */
  readonly secrets: readonly string[];
}

/** The receiver's status, or why there was none. */
export type Attempt =
  | { status: number; retryAfterSeconds?: number; error?: undefined }
  | { status?: undefined; retryAfterSeconds?: undefined; error: string };

export function isDelivered({ status }: Attempt): boolean {
  return status !== undefined && status >= 200 && status < 300;
}

export function isGone({ status }: Attempt): boolean {
  return status === 410;
}

/** `Retry-After` holds seconds, or a date in GMT, which its oldest form leaves unsaid. Anything else is ignored. */
function secondsToWait(header = ''): number | undefined {
  if (/^\d+$/.test(header)) return Number(header);
  const until = /^[A-Z][a-z]+,? /.test(header) ? Date.parse(header.replace(/( GMT)?$/, ' GMT')) : NaN;
  return Number.isNaN(until) ? undefined : (until - Date.now()) / 1000;
}

/** Signs and posts messages. It follows no redirect, and goes through no proxy that would hide the address reached. */
export class HttpPoster {
  private readonly plain: http.Agent;
  private readonly secure: https.Agent;

  constructor(
    private readonly allowPrivate: boolean,
    private readonly timeoutMs = TIMEOUT_MS,
  ) {
    const options = { keepAlive: true, timeout: IDLE_MS, lookup: guardedLookup(allowPrivate) };
    this.plain = new http.Agent(options);
    this.secure = new https.Agent(options);
  }

  /** Never rejects. */
  post({ url, secrets }: Receiver, id: string, body: string): Promise<Attempt> {
    // Asked again because the setting may have changed, and a socket looks up names only, not addresses.
    const fault = urlFault(url, this.allowPrivate);
    if (fault) return Promise.resolve({ error: `url ${fault}` });

    const target = new URL(url);
    const [transport, agent] = target.protocol === 'https:' ? [https, this.secure] : [http, this.plain];
    const headers = {
      'content-type': 'application/json',
      'user-agent': 'credit-ledger',
      ...signedHeaders(secrets, id, body),
    };
    return this.outcome(transport.request(target, { method: 'POST', agent, headers }).end(body));
  }

  /** Cuts every connection, which fails the attempts in flight. */
  close(): void {
    this.plain.destroy();
    this.secure.destroy();
  }

  private outcome(request: http.ClientRequest): Promise<Attempt> {
    let attempt: Attempt | undefined;
    const deadline = setTimeout(() => {
      request.destroy(new Error(`no answer within ${this.timeoutMs / 1000} seconds`));
    }, this.timeoutMs);

    request.on('error', ({ code, message }: NodeJS.ErrnoException) => (attempt ??= { error: code ?? message }));
    request.on('response', (response) => {
      attempt = { status: response.statusCode ?? 0, retryAfterSeconds: secondsToWait(response.headers['retry-after']) };
      let bytes = 0;
      response.on('data', (chunk: Buffer) => {
        bytes += chunk.length;
        if (bytes > MAX_ANSWER_BYTES) request.destroy();
      });
    });
    return new Promise((resolve) => {
      request.on('close', () => {
        clearTimeout(deadline);
        resolve(attempt ?? { error: 'the connection closed without an answer' });
      });
    });
  }
}
