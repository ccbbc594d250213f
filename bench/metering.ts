import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { meteredFetch } from '@app/ai';
import { LedgerClient } from '@app/client';
import { anyAccount } from './data';
import { measure, TURN_SECONDS } from './measure';
import { heading, latency, row } from './report';
import type { Service } from './service';
import { inTurns } from './turns';

const MB = 2 ** 20;
const PROMPT = 'A prompt of some two thousand tokens. '.repeat(210);

const event = (fields: object): string =>
  `data: ${JSON.stringify({ id: 'chatcmpl-bench', object: 'chat.completion.chunk', model: 'bench', ...fields })}\n\n`;
const TOKEN = event({ choices: [{ index: 0, delta: { content: ' word' }, finish_reason: null }], usage: null });

/** A chat stream of so many tokens, one to an event. */
function* answer(tokens: number): Generator<string> {
  for (let left = tokens; left > 0; left -= 100) yield TOKEN.repeat(Math.min(left, 100));
  yield `${event({ choices: [], usage: { prompt_tokens: 2000, completion_tokens: tokens } })}data: [DONE]\n\n`;
}

/** What `meteredFetch` costs its caller, against a provider on loopback that answers at once. */
export async function measureMetering(service: Service): Promise<void> {
  const provider = createServer((request, response) => {
    void text(request).then((body) => Readable.from(answer(JSON.parse(body).max_tokens)).pipe(response));
  });
  await once(provider.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(provider.address() as AddressInfo).port}/v1/chat/completions`;

  const { LEDGER_URL = '', LEDGER_API_KEY = '' } = service.environment;
  const ledger = new LedgerClient({ url: LEDGER_URL, apiKey: LEDGER_API_KEY });
  const rate = { credits: 300, per: 1_000_000 };
  await ledger.prices.put('bench', { rates: { input_tokens: rate, output_tokens: rate } });

  let settled: Promise<unknown> = Promise.resolve();
  const metered: typeof fetch = (input, init) => {
    service.acknowledged += 1;
    return meteredFetch(ledger, { account: anyAccount(), waitUntil: (call) => (settled = call) })(input, init);
  };
  const start: Start = async (send, max_tokens) => {
    const body = { model: 'bench', stream: true, max_tokens, messages: [{ role: 'user', content: PROMPT }] };
    const response = await send(url, { method: 'POST', body: JSON.stringify(body) });
    if (!response.ok || !response.body) throw new Error(`The call failed: ${await response.text()}`);
    return response.body.getReader();
  };

  try {
    heading('Metering a call');
    await firstToken(start, metered, () => settled);
    await longStream(await start(metered, Math.ceil((100 * MB) / TOKEN.length)));
    await settled;
  } finally {
    provider.closeAllConnections();
    provider.close();
  }
}

type Stream = ReadableStreamDefaultReader<Uint8Array>;
type Start = (send: typeof fetch, tokens: number) => Promise<Stream>;

async function firstToken(start: Start, metered: typeof fetch, settled: () => Promise<unknown>): Promise<void> {
  let stream: Stream | undefined;
  const finishLast = async (): Promise<void> => {
    while (stream && !(await stream.read()).done);
    await settled();
  };
  const call = async (send: typeof fetch): Promise<number> => {
    stream = await start(send, 20);
    await stream.read();
    return 1;
  };
  const { ours, theirs } = await inTurns(
    () => measure([metered], { before: finishLast, call }, TURN_SECONDS),
    () => measure([fetch], { before: finishLast, call }, TURN_SECONDS),
    (withMeter, without) => withMeter.p50 - without.p50,
  );
  await finishLast();
  const added = (ours.p50 - theirs.p50).toFixed(1);
  row('time added before the first token', `${added} ms: ${latency(ours)}, against ${latency(theirs)}`);
}

/** Live memory of this process, which runs the provider too, after each tenth of the stream. */
async function longStream(stream: Stream): Promise<void> {
  setFlagsFromString('--expose-gc');
  const collectGarbage = runInNewContext('gc') as () => void;
  const live: number[] = [];
  for (let bytes = 0, part = await stream.read(); !part.done; part = await stream.read()) {
    bytes += part.value.byteLength;
    if (bytes < (live.length + 1) * 10 * MB) continue;
    // Buffers are freed only by the collection after the one that finds them dead.
    for (let pass = 0; pass < 2; pass++) collectGarbage();
    const { heapUsed, external } = process.memoryUsage();
    live.push((heapUsed + external) / MB);
  }
  const [first = NaN, most] = [live[0], Math.max(...live)];
  const measured = `${first.toFixed(1)} MB after 10 MB, at most ${most.toFixed(1)} MB after that`;
  row('live memory over a stream of 100 MB', measured, '', 'grows under 5 MB', most - first < 5);
}
