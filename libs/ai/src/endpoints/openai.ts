import { count, isObject, type Json, object, objects, text } from '../json';
import type { Counts, Tally } from '../tally';
import type { Endpoint } from './endpoint';

const provider = 'openai';

/** The input already includes the cache, and the output the reasoning. */
function countsOf(input: unknown, inputDetails: unknown, output: unknown): Counts {
  return {
    input_tokens: count(input),
    cached_input_tokens: count(object(inputDetails).cached_tokens),
    cache_write_tokens: count(object(inputDetails).cache_write_tokens),
    output_tokens: count(output),
  };
}

export const chatCompletions: Endpoint = {
  path: /\/chat\/completions$/,
  describe: (body) => ({
    provider,
    model: text(body.model),
    prompt: [body.messages, body.tools, body.functions, body.response_format],
    outputLimit: count(body.max_completion_tokens ?? body.max_tokens),
    answers: count(body.n),
  }),
  askForUsage(body) {
    const options = object(body.stream_options);
    if (body.stream !== true || options.include_usage === true) return undefined;
    return { ...body, stream_options: { ...options, include_usage: true } };
  },
  reader:
    (tally) =>
    ({ choices, usage, error }) => {
      if (error) tally.fail();
      for (const choice of objects(choices)) readMessage(object(choice.delta ?? choice.message), tally);
      if (!isObject(usage)) return;
      // Some compatible servers send a running total with every chunk.
      const final = !objects(choices).some((choice) => !choice.finish_reason && object(choice.delta).content);
      tally.report(countsOf(usage.prompt_tokens, usage.prompt_tokens_details, usage.completion_tokens), { final });
    },
};

function readMessage(message: Json, tally: Tally): void {
  const { content, refusal, reasoning_content, reasoning, audio } = message;
  tally.output([content, refusal, reasoning_content ?? reasoning, object(audio).transcript]);
  for (const call of [...objects(message.tool_calls), { function: message.function_call }]) {
    const { name, arguments: json, input } = object(call.function ?? object(call).custom);
    // Of the pieces of one call, only the first has its name.
    if (name) tally.toolCall();
    tally.output([name, json, input]);
  }
}

const UNFINISHED = ['queued', 'in_progress'];

export const responses: Endpoint = {
  path: /\/responses$/,
  describe: (body) => ({
    provider,
    model: text(body.model),
    prompt: [body.instructions, body.input, body.tools, body.text],
    outputLimit: count(body.max_output_tokens),
  }),
  cannotCount: (body) => (body.background && !body.stream ? 'it runs in the background with no stream' : undefined),
  reader: (tally) => (event) => {
    const type = text(event.type);
    if (type === 'response.output_item.added' && isToolCall(object(event.item))) tally.toolCall();
    if (type.endsWith('.delta') && type !== 'response.audio.delta') tally.output(event.delta);
    if (type.endsWith('.partial_image')) tally.output({ type: 'image' });
    // A stream's last event repeats the whole output, which has been counted by then.
    for (const item of objects(event.output)) {
      if (isToolCall(item)) tally.toolCall();
      tally.output([item.arguments, item.input, objects(item.content).map((part) => part.text ?? part.refusal)]);
    }

    const { usage, status, error } = object(event.response ?? event);
    if (error || type === 'error') tally.fail();
    if (!isObject(usage) || UNFINISHED.includes(text(status))) return;
    tally.report(countsOf(usage.input_tokens, usage.input_tokens_details, usage.output_tokens), { final: true });
  },
};

function isToolCall(item: Json): boolean {
  return text(item.type).endsWith('_call');
}

export const embeddings: Endpoint = {
  path: /\/embeddings$/,
  describe: (body) => ({ provider, model: text(body.model), prompt: body.input, outputLimit: 0 }),
  reader:
    (tally) =>
    ({ usage, error }) => {
      if (error) tally.fail();
      const { prompt_tokens, total_tokens } = object(usage);
      tally.report({ input_tokens: count(prompt_tokens ?? total_tokens), output_tokens: 0 }, { final: true });
    },
};
