import { ENDPOINTS } from './endpoints';
import { partReader } from './endpoints/ai-sdk';
import { type MeterOptions, readOptions } from './options';
import { Tally } from './tally';

const BASE64 = 'QUJD'.repeat(500_000);
const URL = `data:image/png;base64,${BASE64}`;

function tallyOf(prompt: unknown, options: Partial<MeterOptions> = {}) {
  return new Tally(
    { provider: 'p', model: 'm', prompt, outputLimit: undefined },
    readOptions({ account: 'a', ...options }),
  );
}

function held(path: string, body: Record<string, unknown>) {
  const call = ENDPOINTS.find((endpoint) => endpoint.path.test(path))!.describe(body, path);
  return new Tally(call, readOptions({ account: 'a' })).most;
}

describe('the estimate of a prompt', () => {
  it.each([
    ['a chat image', { type: 'image_url', image_url: { url: URL } }],
    ['a chat sound', { type: 'input_audio', input_audio: { data: BASE64 } }],
    ['a chat file', { type: 'file', file: { file_data: URL } }],
    ["a response's image", { type: 'input_image', image_url: URL }],
    ["a response's screenshot", { type: 'computer_screenshot', image_url: URL }],
    ["a response's earlier image", { type: 'image_generation_call', result: BASE64 }],
    ["Anthropic's image", { type: 'image', source: { type: 'base64', data: BASE64 } }],
    ["Anthropic's linked PDF", { type: 'document', source: { type: 'url', url: 'a.pdf' } }],
    ["Gemini's image", { inlineData: { mimeType: 'image/png', data: BASE64 } }],
    ["the AI SDK's file", { type: 'file', data: Buffer.from(BASE64) }],
    ["the AI SDK's tool result", { type: 'image-data', data: BASE64 }],
  ])('takes %s for one file, whatever its length', (_, part) => {
    expect(tallyOf([part]).counts().input_tokens).toBe(1600);
    expect(tallyOf([part, part], { tokensPerFile: 85 }).counts().input_tokens).toBe(170);
  });

  it.each([
    ['base64 that is sent as text', { type: 'text', text: BASE64 }],
    ['a document of plain text', { type: 'document', source: { type: 'text', data: BASE64 } }],
  ])('counts %s by its length', (_, part) => {
    expect(tallyOf([part]).counts().input_tokens).toBeGreaterThan(500_000);
  });

  it('is a token for four bytes, or for a token id, and nothing for a signature', () => {
    const prompts = ['abcd'.repeat(10), 'éé世界世界🌍', [[1, 2, 3]], { signature: BASE64, encrypted_content: BASE64 }];
    expect(prompts.map((prompt) => tallyOf(prompt).counts().input_tokens)).toEqual([10, 5, 3, 0]);
  });
});

describe('what is held', () => {
  it('is a third more input than the estimate, and a guess at an output with no limit', () => {
    expect(tallyOf('abcd'.repeat(30)).most).toEqual({ input_tokens: 40, output_tokens: 4096 });
    expect(tallyOf('', { defaultOutputTokens: 300 }).most.output_tokens).toBe(300);
  });

  it.each([
    ['/chat/completions', { max_completion_tokens: 100, n: 3 }, 300],
    ['/chat/completions', { max_tokens: 100 }, 100],
    ['/responses', { max_output_tokens: 100 }, 100],
    ['/embeddings', {}, 0],
    ['/messages', { max_tokens: 100 }, 100],
    ['/models/m:generateContent', { generationConfig: { maxOutputTokens: 100, candidateCount: 2 } }, 200],
  ])('follows the limit of %s %j', (path, body, tokens) => {
    expect(held(path, body).output_tokens).toBe(tokens);
  });

  it('allows for a prompt that asks to be cached, which costs more', () => {
    const system = (ttl?: string) => [{ type: 'text', text: 'Be brief.', cache_control: { type: 'ephemeral', ttl } }];
    const [short, long] = [undefined, '1h'].map((ttl) => held('/messages', { system: system(ttl) }));
    expect([short!.cache_write_tokens, short!.cache_write_1h_tokens]).toEqual([short!.input_tokens, undefined]);
    expect(long!.cache_write_1h_tokens).toBe(long!.input_tokens);
  });
});

it("adds Anthropic's cache to the input of the AI SDK's version 5, and nobody else's", () => {
  const usage = { inputTokens: 700, cachedInputTokens: 600, outputTokens: 50 };
  const inputs = [{ anthropic: { cacheCreationInputTokens: 300 } }, { openai: {} }].map((providerMetadata) => {
    const tally = tallyOf('');
    partReader(tally)({ type: 'finish', finishReason: 'stop', usage, providerMetadata });
    return tally.counts().input_tokens;
  });
  expect(inputs).toEqual([1600, 700]);
});

it.each(['unknown', { unified: 'other' }, { unified: 'interrupted' }])(
  'does not take the counts of a stream that the AI SDK finished with %j for the last',
  (finishReason) => {
    const tally = tallyOf('');
    partReader(tally)({ type: 'finish', finishReason, usage: { inputTokens: 700, outputTokens: 5 } });
    expect([tally.estimated, tally.counts().input_tokens]).toEqual([true, 700]);
  },
);

it.each([{ account: undefined }, { account: '' }, { defaultOutputTokens: 0 }, { holdMs: 100 }, { retryMs: NaN }])(
  'refuses the option %p by its name',
  (option) => expect(() => tallyOf('', option)).toThrow(new RegExp(`^${Object.keys(option)[0]} must be`)),
);
