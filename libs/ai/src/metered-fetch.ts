import { AnswerBody } from './answer-body';
import type { LedgerClient } from '../../client/src';
import { COUNTS_TOKENS, type Endpoint, ENDPOINTS } from './endpoints';
import { object, parse } from './json';
import { MeteredCall } from './metered-call';
import { type MeterOptions, readOptions } from './options';
import { refusal, refusalOf } from './refusal';
import { READ_AHEAD, relay } from './relay';

/** An answer that is not streamed has its counts at the end, and is kept whole by its caller anyway. */
const WHOLE_ANSWER = Number.MAX_SAFE_INTEGER;

/**
 * A `fetch` for the OpenAI, Anthropic and Google SDKs that holds credits before each call to a model, and bills its
 * tokens after. `options.fetch` is the one that reaches the provider, by default the global one.
 */
export function meteredFetch(ledger: LedgerClient, options: MeterOptions & { fetch?: typeof fetch }): typeof fetch {
  const { fetch: send = fetch, ...meterOptions } = options;
  const settings = readOptions(meterOptions);

  return async (input, init) => {
    const request = typeof input === 'object' && 'url' in input ? input : undefined;
    if ((init?.method ?? request?.method)?.toUpperCase() !== 'POST') return send(input, init);
    // Without the query, which may hold the provider's key.
    const path = (request?.url ?? (input as string | URL).toString()).replace(/^\w+:\/\/[^/]*|\/*([?#].*)?$/g, '');
    const endpoint = ENDPOINTS.find((known) => known.path.test(path));
    if (!endpoint) {
      if (!COUNTS_TOKENS.test(path))
        settings.report(new Error(`POST ${path} was not metered: it is no call that is known.`));
      return send(input, init);
    }

    const given = init?.body ?? request?.body;
    const json = typeof given === 'string' ? given : await new Response(given).text();
    const body = object(parse(json));
    const call = endpoint.describe(body, path);
    if (call.model === '') {
      return refusal(400, 'validation_failed', 'The body must be JSON that names a model.', call.provider);
    }

    const headers = new Headers(init?.headers ?? request?.headers);
    const signal = init?.signal ?? request?.signal;
    let metered: MeteredCall;
    try {
      metered = await MeteredCall.start(ledger, settings, call, signal);
    } catch (error) {
      return refusalOf(error, call.provider, headers.get('user-agent') ?? '');
    }

    let response: Response;
    try {
      const asking = endpoint.askForUsage?.(body);
      if (asking) headers.delete('content-length');
      response = await send(input, {
        ...init,
        ...(asking ? { body: JSON.stringify(asking), headers } : { body: json }),
      });
    } catch (error) {
      await metered.refused();
      throw error;
    }
    if (!response.ok || !response.body) {
      await metered.refused();
      return response;
    }

    const reason = endpoint.cannotCount?.(body);
    if (reason) settings.report(new Error(`The output of POST ${path} was not metered: ${reason}.`));
    const streamed = Boolean(body.stream) || path.endsWith(':streamGenerateContent');
    return watched(response, response.body, { endpoint, metered, streamed, signal });
  };
}

interface Watch {
  readonly endpoint: Endpoint;
  readonly metered: MeteredCall;
  readonly streamed: boolean;
  readonly signal: AbortSignal | null | undefined;
}

function watched(response: Response, bytes: ReadableStream<Uint8Array>, watch: Watch): Response {
  const { endpoint, metered, streamed, signal } = watch;
  const answer = new AnswerBody(endpoint, metered.tally);
  metered.accepted({ streamed });
  const body = relay(bytes, {
    readAhead: streamed ? READ_AHEAD : WHOLE_ANSWER,
    signal,
    size: (part) => part.byteLength || 1,
    see: (part) => answer.write(part),
    stalled: (isStalled) => metered.stalled(isStalled),
    end: (ending) => metered.end(answer.end() || ending === 'aborted' ? ending : 'broke'),
  });
  const { status, statusText, headers, url, redirected } = response;
  // The constructor takes neither of these two.
  return Object.defineProperties(new Response(body, { status, statusText, headers }), {
    url: { value: url },
    redirected: { value: redirected },
  });
}
