import { carrying, ConnectionError, errorFor, isLedgerError, LedgerError } from './errors';
import { parseJson, toJson } from './json';
import { backoffMs, newIdempotencyKey, pause, retryAfterMs, retryBudget } from './retry';
import type { CallOptions, Method } from './routes';

export interface ClientOptions {
  /** Where the ledger is, such as `http://127.0.0.1:3000`. In a page that it serves, `''` will do. */
  url: string;
  apiKey: string;
  /** How long one attempt may take. 30 seconds by default. */
  timeoutMs?: number;
  /** How often a call is tried again. 4 by default. */
  retries?: number;
  /** Past `retries`, go on trying until a call has taken this long. 0 by default. */
  retryForMs?: number;
  /** The longest `Retry-After` to wait out. One that asks for more is thrown. 60 seconds by default. */
  maxRetryAfterMs?: number;
  fetch?: typeof fetch;
}

export interface Call extends CallOptions {
  path?: Record<string, string | number>;
  query?: Record<string, string | number | bigint | boolean | null | undefined>;
  body?: unknown;
  onAnswer?: (headers: Headers) => void;
}

export type Send = (method: Method, template: string, call?: Call) => Promise<unknown>;

const KEYED_BY_HEADER = /^\/v1\/(accounts\/\{account\}\/|webhooks$|keys$)/;
/** Its replay has no secret, so it gets an idempotency key only from a caller who is ready for that. */
const KEYED_ON_REQUEST = '/v1/keys';
const KEYED_BY_BODY = ['/v1/batch', '/v1/events'];
const PASSING_FAULTS = [408, 500, 502, 503, 504];

export function createTransport(options: ClientOptions): Send {
  const { url, apiKey, timeoutMs = 30_000, maxRetryAfterMs = 60_000 } = options;
  // Checked here because fetch would quote the key in its own complaint.
  if (typeof apiKey !== 'string' || !/^[!-~]+$/.test(apiKey))
    throw new TypeError('apiKey must be an API key, such as sk_…');
  if (typeof url !== 'string' || !/^(https?:\/\/[^/@]+(\/|$)|\/|$)/i.test(url)) {
    throw new TypeError('url must be an http or https URL with no password in it, such as http://127.0.0.1:3000');
  }
  const base = url.replace(/\/+$/, '');

  async function attempt(target: string, init: RequestInit, key: string | undefined, call: Call): Promise<unknown> {
    const { signal, onAnswer } = call;
    signal?.throwIfAborted();
    const controller = new AbortController();
    const abort = (): void => controller.abort();
    const timer = setTimeout(abort, timeoutMs);
    signal?.addEventListener('abort', abort);
    try {
      const response = await (options.fetch ?? fetch)(target, { ...init, signal: controller.signal });
      const text = await response.text();
      onAnswer?.(response.headers);
      const isJson = text !== '' && /json/.test(response.headers.get('content-type') ?? '');
      const body = isJson ? parseJson(text) : text || undefined;
      // Under /v1 only JSON is a success: a sign-in page in front of the ledger answers 200 too.
      if (response.ok && (isJson || response.status === 204 || !target.startsWith(`${base}/v1/`))) return body;
      throw errorFor(response.status, body, key, retryAfterMs(response.headers.get('retry-after')));
    } catch (error) {
      if (error instanceof LedgerError) throw error;
      signal?.throwIfAborted();
      const cause = controller.signal.aborted ? `no answer in ${timeoutMs} ms` : causeOf(error);
      throw new ConnectionError(`Cannot reach the ledger${base && ` at ${base}`}: ${cause}.`, error, key);
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener('abort', abort);
    }
  }

  return async (method, template, call = {}) => {
    const takesKey = method === 'POST' && KEYED_BY_HEADER.test(template);
    if (!takesKey && call.idempotencyKey !== undefined)
      throw new TypeError(`${method} ${template} takes no idempotency key`);
    const headers = new Headers(call.headers);
    const givenKey = call.idempotencyKey ?? headers.get('idempotency-key');
    const key = takesKey ? (givenKey ?? (template === KEYED_ON_REQUEST ? undefined : newIdempotencyKey())) : undefined;
    const idempotent =
      call.idempotent ?? (key !== undefined || KEYED_BY_BODY.includes(template) || !['POST', 'PATCH'].includes(method));

    headers.set('authorization', `Bearer ${apiKey}`);
    if (key !== undefined) headers.set('idempotency-key', asUtf8(key));
    if (call.ifVersion !== undefined) headers.set('if-match', `"${call.ifVersion}"`);
    if (call.body !== undefined && !headers.has('content-type')) headers.set('content-type', 'application/json');
    const body = call.body === undefined ? undefined : toJson(call.body);
    const target = base + fillPath(template, call.path) + queryString(call.query);

    call.signal?.throwIfAborted();
    const hasTriesLeft = retryBudget(options);
    let outcomeUnknown = false;
    for (let tries = 0; ; tries++) {
      try {
        return await attempt(target, { method, headers, body, redirect: 'manual' }, key, call);
      } catch (error) {
        if (outcomeUnknown && method === 'DELETE' && isGone(error)) return undefined;
        if (error instanceof LedgerError || error instanceof ConnectionError) {
          outcomeUnknown ||= error.outcomeUnknown;
          carrying(error, { outcomeUnknown });
        } else if (key !== undefined && givenKey === null) {
          // Aborted under way, and the caller has no other way to learn the key.
          throw carrying(error, { idempotencyKey: key });
        }
        const asked = error instanceof LedgerError ? (error.retryAfterMs ?? 0) : 0;
        if (!hasTriesLeft(tries) || asked > maxRetryAfterMs || !mayRetry(error, idempotent)) throw error;
        await pause(asked + backoffMs(tries), call.signal);
      }
    }
  };
}

/** After an attempt that may have been applied, this is what a deletion that worked looks like. */
function isGone(error: unknown): boolean {
  return isLedgerError(error, 'not_found') || isLedgerError(error, 'not_a_member');
}

/** Only a 429 shows that nothing was done. After anything else, the first attempt may have been applied. */
function mayRetry(error: unknown, idempotent: boolean): boolean {
  if (error instanceof LedgerError)
    return error.status === 429 || (idempotent && PASSING_FAULTS.includes(error.status));
  return idempotent && error instanceof ConnectionError;
}

function fillPath(template: string, values: Call['path'] = {}): string {
  return template.replace(/\{(\w+)\}/g, (_, name: string) => {
    const value = String(values[name] ?? '');
    // A URL drops these segments however they are escaped, and the call would reach another route.
    if (/^\.{0,2}$/.test(value)) throw new TypeError(`${name} cannot be "${value}" in a path`);
    return encodeURIComponent(value);
  });
}

function queryString(query: Call['query'] = {}): string {
  const pairs = Object.entries(query).flatMap(([name, value]): [string, string][] =>
    value == null ? [] : [[name, String(value)]],
  );
  return pairs.length === 0 ? '' : `?${new URLSearchParams(pairs).toString()}`;
}

/** A header holds bytes, and the ledger reads them as UTF-8. */
function asUtf8(text: string): string {
  return String.fromCharCode(...new TextEncoder().encode(text));
}

function causeOf(error: unknown): string {
  const { message, cause } = error as { message: string; cause?: { code?: string; message?: string } };
  return cause?.code ?? cause?.message ?? message;
}
