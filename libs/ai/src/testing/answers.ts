// What each provider answers, in the shapes of its SDK's types. Every answer has used the same tokens.
import type { Counts } from '../tally';

export type Api = 'chat' | 'responses' | 'anthropic' | 'gemini';

export interface Answers {
  /** The events before any output. */
  opening: object[];
  text(text: string): object;
  /** The events of one call to `weather`. */
  toolCall: object[];
  closing(withUsage: boolean): (object | string)[];
  error: object;
  /** The answer when it is not streamed. */
  whole(text: string, options: { toolCall: boolean; withUsage: boolean }): object;
  /** Its usage, in the ledger's terms. */
  counts: Counts;
}

const COUNTS = { input_tokens: 1000, cached_input_tokens: 600, output_tokens: 50 };
const ARGUMENTS = ['{"city":', '"Oslo"}'];
const when = <T>(condition: boolean, ...items: T[]) => (condition ? items : []);

const chatUsage = {
  prompt_tokens: 1000,
  prompt_tokens_details: { cached_tokens: 600, cache_write_tokens: 300 },
  completion_tokens: 50,
  completion_tokens_details: { reasoning_tokens: 20 },
  total_tokens: 1050,
};
const chunk = (delta: object, finish_reason: string | null = null) => ({
  id: 'chat_1',
  object: 'chat.completion.chunk',
  choices: [{ index: 0, delta, finish_reason }],
  usage: null,
});
const chatCall = (json: string) => ({ id: 'call_1', type: 'function', function: { name: 'weather', arguments: json } });

const chat: Answers = {
  opening: [chunk({ role: 'assistant', content: '' })],
  text: (content) => chunk({ content }),
  toolCall: [
    chunk({ tool_calls: [{ index: 0, ...chatCall('') }] }),
    ...ARGUMENTS.map((piece) => chunk({ tool_calls: [{ index: 0, function: { arguments: piece } }] })),
  ],
  closing: (withUsage) => [
    chunk({}, 'stop'),
    ...when(withUsage, { ...chunk({}), choices: [], usage: chatUsage }),
    '[DONE]',
  ],
  error: { error: { message: 'Overloaded', type: 'server_error' } },
  whole: (content, { toolCall, withUsage }) => ({
    id: 'chat_1',
    choices: [
      {
        index: 0,
        message: { role: 'assistant', content, tool_calls: when(toolCall, chatCall(ARGUMENTS.join(''))) },
        finish_reason: 'stop',
      },
    ],
    usage: withUsage ? chatUsage : undefined,
  }),
  counts: { ...COUNTS, cache_write_tokens: 300 },
};

const responseUsage = {
  input_tokens: 1000,
  input_tokens_details: { cached_tokens: 600, cache_write_tokens: 300 },
  output_tokens: 50,
  output_tokens_details: { reasoning_tokens: 20 },
};
const functionCall = { type: 'function_call', id: 'fc_1', call_id: 'call_1', name: 'weather' };
const response = (status: string, fields: object) => ({
  id: 'resp_1',
  object: 'response',
  status,
  error: null,
  output: [],
  usage: null,
  ...fields,
});

const responses: Answers = {
  opening: [{ type: 'response.created', response: response('in_progress', {}) }],
  text: (delta) => ({ type: 'response.output_text.delta', item_id: 'msg_1', delta }),
  toolCall: [
    { type: 'response.output_item.added', item: { ...functionCall, arguments: '' } },
    ...ARGUMENTS.map((delta) => ({ type: 'response.function_call_arguments.delta', item_id: 'fc_1', delta })),
    { type: 'response.output_item.done', item: { ...functionCall, arguments: ARGUMENTS.join('') } },
  ],
  closing: (withUsage) => [
    { type: 'response.completed', response: response('completed', { usage: withUsage ? responseUsage : null }) },
  ],
  error: { type: 'error', error: { code: 'server_error', message: 'Overloaded' } },
  whole: (text, { toolCall, withUsage }) =>
    response('completed', {
      output: [
        { type: 'message', role: 'assistant', content: [{ type: 'output_text', text }] },
        ...when(toolCall, { ...functionCall, arguments: ARGUMENTS.join('') }),
      ],
      usage: withUsage ? responseUsage : null,
    }),
  counts: { ...COUNTS, cache_write_tokens: 300 },
};

const messageUsage = {
  input_tokens: 100,
  cache_read_input_tokens: 600,
  cache_creation_input_tokens: 300,
  cache_creation: { ephemeral_5m_input_tokens: 200, ephemeral_1h_input_tokens: 100 },
};
const message = { type: 'message', id: 'msg_1', role: 'assistant', model: 'model', content: [], stop_reason: null };
const toolUse = { type: 'tool_use', id: 'call_1', name: 'weather', input: {} };

const anthropic: Answers = {
  opening: [
    { type: 'message_start', message: { ...message, usage: { ...messageUsage, output_tokens: 1 } } },
    { type: 'ping' },
    { type: 'content_block_start', index: 0, content_block: { type: 'text', text: '' } },
  ],
  text: (text) => ({ type: 'content_block_delta', index: 0, delta: { type: 'text_delta', text } }),
  toolCall: [
    { type: 'content_block_start', index: 1, content_block: toolUse },
    ...ARGUMENTS.map((partial_json) => ({
      type: 'content_block_delta',
      index: 1,
      delta: { type: 'input_json_delta', partial_json },
    })),
    { type: 'content_block_stop', index: 1 },
  ],
  closing: (withUsage) => [
    { type: 'content_block_stop', index: 0 },
    ...when<object>(
      withUsage,
      {
        type: 'message_delta',
        delta: { stop_reason: 'end_turn' },
        usage: {
          input_tokens: 100,
          cache_read_input_tokens: 600,
          cache_creation_input_tokens: null,
          output_tokens: 50,
        },
      },
      { type: 'message_stop' },
    ),
  ],
  error: { type: 'error', error: { type: 'overloaded_error', message: 'Overloaded' } },
  whole: (text, { toolCall, withUsage }) => ({
    ...message,
    content: [{ type: 'text', text }, ...when(toolCall, { ...toolUse, input: { city: 'Oslo' } })],
    stop_reason: 'end_turn',
    usage: withUsage ? { ...messageUsage, output_tokens: 50 } : undefined,
  }),
  counts: { ...COUNTS, cache_write_tokens: 300, cache_write_1h_tokens: 100 },
};

const usageMetadata = {
  promptTokenCount: 900,
  toolUsePromptTokenCount: 100,
  cachedContentTokenCount: 600,
  candidatesTokenCount: 30,
  thoughtsTokenCount: 20,
  totalTokenCount: 1050,
};
const candidate = (parts: object[], finishReason?: string) => ({
  candidates: [{ content: { role: 'model', parts }, finishReason }],
});
const geminiCall = { functionCall: { name: 'weather', args: { city: 'Oslo' } } };

const gemini: Answers = {
  opening: [],
  text: (text) => ({ ...candidate([{ text }]), usageMetadata: { promptTokenCount: 900, totalTokenCount: 900 } }),
  toolCall: [candidate([geminiCall])],
  closing: (withUsage) => when(withUsage, { ...candidate([{ text: '' }], 'STOP'), usageMetadata }),
  error: { error: { code: 503, message: 'Overloaded', status: 'UNAVAILABLE' } },
  whole: (text, { toolCall, withUsage }) => ({
    ...candidate([{ text }, ...when<object>(toolCall, geminiCall)], 'STOP'),
    usageMetadata: withUsage ? usageMetadata : undefined,
  }),
  counts: COUNTS,
};

export const ANSWERS: Record<Api, Answers> = { chat, responses, anthropic, gemini };

/** As server-sent events. Google ends its lines with a carriage return too. */
export function asEvents(api: Api, events: (object | string)[]): string {
  const end = api === 'gemini' ? '\r\n' : '\n';
  const lines = events.flatMap((event) => {
    if (typeof event === 'string') return [`data: ${event}`, ''];
    return [
      ...when('type' in event, `event: ${(event as { type: string }).type}`),
      `data: ${JSON.stringify(event)}`,
      '',
    ];
  });
  return lines.map((line) => line + end).join('');
}
