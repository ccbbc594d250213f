// The real SDKs behind one face. Each is always given the mock provider's URL.
import { createAnthropic } from '@ai-sdk/anthropic';
import { createGoogleGenerativeAI } from '@ai-sdk/google';
import { createOpenAI } from '@ai-sdk/openai';
import Anthropic from '@anthropic-ai/sdk';
import { GoogleGenAI } from '@google/genai';
import { generateText, jsonSchema, streamText, wrapLanguageModel } from 'ai';
import OpenAI from 'openai';
import type { MeterMiddleware } from '../../libs/ai/src';
import type { Api } from '../../libs/ai/src/testing/answers';

export const PROMPT = 'Tell me the secret of the lighthouse';

export interface Setup {
  url: string;
  /** With neither, the call is not metered. */
  fetch?: typeof fetch;
  middleware?: MeterMiddleware;
  signal?: AbortSignal;
  retries?: number;
  limit?: number;
}

export interface Sdk {
  name: string;
  api: Api;
  provider: string;
  ask(setup: Setup): Promise<string>;
  /** Gives the pieces of the text, some of them empty. */
  stream(setup: Setup): AsyncGenerator<string>;
}

const [apiKey, model, LIMIT] = ['test', 'model', 200];
const messages = [{ role: 'user' as const, content: PROMPT }];

export const openai = ({ url, fetch, retries = 0 }: Setup) =>
  new OpenAI({ apiKey, baseURL: `${url}/v1`, fetch, maxRetries: retries });
export const anthropic = ({ url, fetch, retries = 0 }: Setup) =>
  new Anthropic({ apiKey, baseURL: url, fetch, maxRetries: retries });
/** With no `fetch` it looks for Node's dispatcher, which jest hides. */
export const google = ({ url, fetch = globalThis.fetch, retries = 0 }: Setup) =>
  new GoogleGenAI({
    apiKey,
    vertexai: false,
    httpOptions: { baseUrl: url, fetch, retryOptions: { attempts: retries + 1, initialDelay: 0.001 } },
  });

const chatBody = ({ limit = LIMIT }: Setup) => ({ model, messages, max_tokens: limit });
const responsesBody = ({ limit = LIMIT }: Setup) => ({ model, input: PROMPT, max_output_tokens: limit });
const geminiBody = ({ limit = LIMIT, signal }: Setup) => ({
  model,
  contents: PROMPT,
  config: { maxOutputTokens: limit, abortSignal: signal },
});
const geminiText = (answer: any): string => answer.candidates?.[0].content.parts[0].text ?? '';

const direct: Sdk[] = [
  {
    name: "OpenAI's chat",
    api: 'chat',
    provider: 'openai',
    ask: async (setup) =>
      (await openai(setup).chat.completions.create(chatBody(setup), { signal: setup.signal })).choices[0]!.message
        .content!,
    async *stream(setup) {
      const body = { ...chatBody(setup), stream: true as const };
      for await (const chunk of await openai(setup).chat.completions.create(body, { signal: setup.signal })) {
        yield chunk.choices[0]?.delta.content ?? '';
      }
    },
  },
  {
    name: "OpenAI's responses",
    api: 'responses',
    provider: 'openai',
    ask: async (setup) =>
      (await openai(setup).responses.create(responsesBody(setup), { signal: setup.signal })).output_text,
    async *stream(setup) {
      const body = { ...responsesBody(setup), stream: true as const };
      for await (const event of await openai(setup).responses.create(body, { signal: setup.signal })) {
        yield event.type === 'response.output_text.delta' ? event.delta : '';
      }
    },
  },
  {
    name: 'Anthropic',
    api: 'anthropic',
    provider: 'anthropic',
    ask: async (setup) =>
      ((await anthropic(setup).messages.create(chatBody(setup), { signal: setup.signal })).content[0] as any).text,
    async *stream(setup) {
      const body = { ...chatBody(setup), stream: true as const };
      for await (const event of await anthropic(setup).messages.create(body, { signal: setup.signal })) {
        yield event.type === 'content_block_delta' && event.delta.type === 'text_delta' ? event.delta.text : '';
      }
    },
  },
  {
    name: 'Gemini',
    api: 'gemini',
    provider: 'google',
    ask: async (setup) => geminiText(await google(setup).models.generateContent(geminiBody(setup))),
    async *stream(setup) {
      for await (const chunk of await google(setup).models.generateContentStream(geminiBody(setup)))
        yield geminiText(chunk);
    },
  },
];

function throughAiSdk(api: Api, provider: string, modelAt: (baseURL: string) => any): Sdk {
  const call = ({ url, middleware, signal, retries = 0, limit = LIMIT }: Setup) => ({
    model: wrapLanguageModel({ model: modelAt(`${url}/v1`), middleware: middleware ?? [] }),
    prompt: PROMPT,
    tools: { weather: { inputSchema: jsonSchema({ type: 'object' }) } },
    maxOutputTokens: limit,
    maxRetries: retries,
    abortSignal: signal,
  });
  return {
    name: `the AI SDK with ${provider}`,
    api,
    provider,
    ask: async (setup) => (await generateText(call(setup))).text,
    async *stream(setup) {
      for await (const part of streamText({ ...call(setup), onError: () => undefined }).fullStream) {
        if (part.type === 'error') throw part.error;
        yield part.type === 'text-delta' ? part.text : '';
      }
    },
  };
}

Object.assign(globalThis, { AI_SDK_LOG_WARNINGS: false });

export const SDKS: Sdk[] = [
  ...direct,
  throughAiSdk('chat', 'openai', (baseURL) => createOpenAI({ apiKey, baseURL }).chat(model)),
  throughAiSdk('anthropic', 'anthropic', (baseURL) => createAnthropic({ apiKey, baseURL })(model)),
  throughAiSdk('gemini', 'google', (baseURL) => createGoogleGenerativeAI({ apiKey, baseURL })(model)),
];
