import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text as readText } from 'node:stream/consumers';
import { ANSWERS, type Api, asEvents } from '../../libs/ai/src/testing/answers';

/** Each is 2 tokens, by its length. */
export const WORDS = ['Hello to', ' the big', ' world!!'];

/** What the provider does with one request. By default it gives `WORDS` and its usage. */
export interface Behaviour {
  /** Answers with this status instead. */
  refuse?: number;
  /** Before it sends its headers. */
  wait?: Promise<unknown>;
  words?: string[];
  toolCall?: boolean;
  /** After the words, or half of an answer that is not streamed. */
  pause?: Promise<unknown>;
  /** What follows in place of the usage. `unreachable` cuts the connection before any header. */
  fault?: 'error' | 'cut' | 'no usage' | 'unreachable';
}

export const NEVER = new Promise<never>(() => undefined);

export function gate() {
  let open!: () => void;
  return Object.assign(new Promise<void>((resolve) => (open = resolve)), { open: () => open() });
}

export type Provider = Awaited<ReturnType<typeof startProvider>>;

/** OpenAI, Anthropic and Google in one server on loopback. */
export async function startProvider() {
  const scripts: { behaviours: Behaviour[]; requests: { path: string; body: any }[]; hungUp: number }[] = [];
  const server = createServer(async (request, response) => {
    const [, id, path = ''] = /^\/(\d+)([^?]*)/.exec(request.url!)!;
    const script = scripts[Number(id)]!;
    const body = JSON.parse((await readText(request).catch(() => '')) || '{}');
    const behaviour = script.behaviours[script.requests.length] ?? script.behaviours.at(-1) ?? {};
    script.requests.push({ path, body });
    response.on('close', () => (script.hungUp += Number(!response.writableEnded)));
    await answer(response, path, body, behaviour);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  return {
    /** A base URL of its own, whose requests meet these behaviours in order, and the last from then on. */
    script(...behaviours: Behaviour[]) {
      const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/${scripts.length}`;
      const script = { url, behaviours, requests: [] as { path: string; body: any }[], hungUp: 0 };
      scripts.push(script);
      return script;
    },
    async close() {
      server.closeAllConnections();
      await once(server.close(), 'close');
    },
  };
}

const APIS: [RegExp, Api][] = [
  [/completions$/, 'chat'],
  [/responses$/, 'responses'],
  [/v1\/messages$/, 'anthropic'],
  [/Content$/, 'gemini'],
];
const EMBEDDING = { data: [{ index: 0, embedding: [0.5] }], usage: { prompt_tokens: 1000, total_tokens: 1000 } };
const JSON_TYPE = { 'content-type': 'application/json' };

async function answer(response: ServerResponse, path: string, body: any, behaviour: Behaviour) {
  const { refuse, wait, words = WORDS, toolCall = false, pause, fault } = behaviour;
  const api = APIS.find(([known]) => known.test(path))?.[1];
  if (!api) return response.writeHead(200, JSON_TYPE).end(JSON.stringify(path.endsWith('embeddings') ? EMBEDDING : {}));

  await wait;
  const answers = ANSWERS[api];
  if (fault === 'unreachable') return response.destroy();
  if (refuse)
    return response.writeHead(refuse, { ...JSON_TYPE, 'retry-after-ms': '1' }).end(JSON.stringify(answers.error));

  const streamed = body.stream || path.endsWith('streamGenerateContent');
  const withUsage =
    fault !== 'no usage' && (api !== 'chat' || !streamed || body.stream_options?.include_usage === true);
  const whole = streamed ? '' : JSON.stringify(answers.whole(words.join(''), { toolCall, withUsage }));
  const [first, rest] = streamed
    ? [
        asEvents(api, [...answers.opening, ...words.map(answers.text), ...(toolCall ? answers.toolCall : [])]),
        asEvents(api, fault === 'error' ? [answers.error] : answers.closing(withUsage)),
      ]
    : [whole.slice(0, whole.length >> 1), whole.slice(whole.length >> 1)];

  response.writeHead(200, {
    'content-type': streamed ? 'text/event-stream' : 'application/json',
    'x-request-id': 'req_1',
  });
  response.flushHeaders();
  response.write(first);
  await pause;
  // An orderly close, so that what was written arrives, but with no end to the body.
  return fault === 'cut' ? response.socket?.end() : response.end(rest);
}
