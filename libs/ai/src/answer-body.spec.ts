import { AnswerBody } from './answer-body';
import { ENDPOINTS } from './endpoints';
import { readOptions } from './options';
import { Tally } from './tally';
import { ANSWERS, type Api, asEvents } from './testing/answers';

const PATHS = {
  chat: '/v1/chat/completions',
  responses: '/v1/responses',
  anthropic: '/v1/messages',
  gemini: '/v1beta/models/model:streamGenerateContent',
};
const TEXT = 'Grüße, 世界 🌍';
const APIS = Object.keys(PATHS) as Api[];

function read(api: Api, pieces: (string | Uint8Array)[], outputLimit?: number) {
  const tally = new Tally(
    { provider: api, model: 'm', prompt: 'x'.repeat(40), outputLimit },
    readOptions({ account: 'a' }),
  );
  const body = new AnswerBody(
    ENDPOINTS.find(({ path }) => path.test(PATHS[api]))!,
    tally,
  );
  for (const piece of pieces) body.write(Buffer.from(piece));
  const understood = body.end();
  return { ...tally.counts(), estimated: tally.estimated, free: tally.isFree(understood ? 'ended' : 'broke') };
}

describe.each(APIS)('an answer of %s', (api) => {
  const { opening, text, toolCall, closing, whole, counts } = ANSWERS[api];
  const stream = asEvents(api, [...opening, text(TEXT), ...toolCall, ...closing(true)]);
  const exact = { ...counts, tool_call_count: 1, estimated: false, free: false };

  it.each([
    ['streamed', stream],
    ['streamed with bare carriage returns and no last blank line', stream.replace(/\r?\n/g, '\r').trimEnd()],
    ['not streamed', ` ${JSON.stringify(whole(TEXT, { toolCall: true, withUsage: true }))}`],
  ])('has the same counts whole and cut at every byte, %s', (_, answer) => {
    const bytes = Array.from(Buffer.from(answer), (byte) => Uint8Array.of(byte));
    expect([read(api, [answer]), read(api, bytes)]).toEqual([exact, exact]);
  });

  it('has the same counts wherever its stream is cut in two', () => {
    const bytes = Buffer.from(stream);
    const cutAt = (at: number) => JSON.stringify(read(api, [bytes.subarray(0, at), bytes.subarray(at)]));
    expect([...new Set(Array.from(bytes, (_, at) => cutAt(at)))].map((one) => JSON.parse(one))).toEqual([exact]);
  });

  it('is never free once some output has come, wherever it stops, and is exact only with all of its counts', () => {
    const bytes = Buffer.from(stream);
    const spoken = Buffer.byteLength(asEvents(api, [...opening, text(TEXT)]));
    const outcomes = Array.from(bytes.subarray(spoken), (_, at) => read(api, [bytes.subarray(0, spoken + at)]));
    expect(outcomes.filter(({ free, output_tokens }) => free || output_tokens < 5)).toEqual([]);
    for (const outcome of outcomes.filter(({ estimated }) => !estimated)) expect(outcome).toEqual(exact);
  });

  it('is estimated at no more than the limit of its output', () => {
    const long = 'word'.repeat(100);
    expect(read(api, [asEvents(api, [text(long)])])).toMatchObject({ output_tokens: 100, estimated: true });
    expect(read(api, [asEvents(api, [text(long)])], 30)).toMatchObject({ output_tokens: 30 });
  });

  it.each(['', '<html>Sign in</html>'])('is free if it is %j', (page) => {
    expect(read(api, [page]).free).toBe(true);
  });

  it('passes over comments, and events of any other shape', () => {
    const odd = [null, 7, { choices: 1, usage: [], candidates: [null], content: 'x', output: {} }, { type: {} }];
    const noise = `: keep alive\n\ndata: {broken\n\n${odd.map((event) => `data:${JSON.stringify(event)}\n\n`).join('')}`;
    expect(read(api, [noise, stream, noise])).toEqual(exact);
  });
});

it("takes Anthropic's later counts as running totals, and adds what a compaction used", () => {
  const delta = (usage: object) => ({ type: 'message_delta', delta: { stop_reason: 'end_turn' }, usage });
  const iterations = [
    { type: 'compaction', input_tokens: 7000, output_tokens: 300 },
    { type: 'message', input_tokens: 400, output_tokens: 80 },
  ];
  const events = [delta({ output_tokens: 20 }), delta({ input_tokens: 400, output_tokens: 80, iterations })];
  expect(read('anthropic', [asEvents('anthropic', [...ANSWERS.anthropic.opening, ...events])])).toMatchObject({
    input_tokens: 400 + 600 + 300 + 7000,
    cache_write_1h_tokens: 100,
    output_tokens: 380,
    estimated: false,
  });
});

it("reads Gemini's stream when it is one JSON array", () => {
  const { text, closing, counts } = ANSWERS.gemini;
  expect(read('gemini', [JSON.stringify([text(TEXT), ...closing(true)])])).toMatchObject(counts);
});

it('does not take a running total in a chat chunk for the last one', () => {
  const running = { ...ANSWERS.chat.text('word'), usage: { prompt_tokens: 70, completion_tokens: 9 } };
  expect(read('chat', [asEvents('chat', [running])])).toMatchObject({
    input_tokens: 70,
    output_tokens: 9,
    estimated: true,
  });
});

it('cuts a cache that is larger than the input down to it, and estimates a count that is no count', () => {
  const usage = { prompt_tokens: 5, prompt_tokens_details: { cached_tokens: 9, cache_write_tokens: 9 } };
  const answer = { choices: [{ message: { content: 'wordword' } }], usage: { ...usage, completion_tokens: -1 } };
  expect(read('chat', [JSON.stringify(answer)])).toEqual({
    input_tokens: 5,
    cached_input_tokens: 5,
    output_tokens: 2,
    estimated: true,
    free: false,
  });
});

it('estimates an answer whose server counts nothing, and sends zeros', () => {
  const answer = { choices: [{ message: { content: 'wordword' } }], usage: { prompt_tokens: 0, completion_tokens: 0 } };
  expect(read('chat', [JSON.stringify(answer)])).toMatchObject({ input_tokens: 10, output_tokens: 2, estimated: true });
});

it('bills a failed response for the reasoning that it counted, and otherwise not at all', () => {
  const failed = (output_tokens: number) => ({
    type: 'response.failed',
    response: { status: 'failed', error: { code: 'server_error' }, usage: { input_tokens: 9, output_tokens } },
  });
  expect([0, 40].map((tokens) => read('responses', [asEvents('responses', [failed(tokens)])]).free)).toEqual([
    true,
    false,
  ]);
});
