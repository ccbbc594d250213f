import { count, isObject, type Json, object, objects, sum, text } from '../json';
import type { Counts, Tally } from '../tally';
import type { Endpoint } from './endpoint';

export const messages: Endpoint = {
  // OpenAI's threads have messages too.
  path: /(?<!\/threads\/[^/]+)\/messages$/,
  describe: (body) => ({
    provider: 'anthropic',
    model: text(body.model),
    prompt: [body.system, body.messages, body.tools, { cache_control: body.cache_control }],
    outputLimit: count(body.max_tokens),
  }),
  reader(tally) {
    let usage: Json = {};
    return (event) => {
      if (event.type === 'error') tally.fail();
      for (const block of objects(event.content ?? [event.content_block])) readBlock(block, tally);
      if (event.type === 'content_block_delta') readBlock(object(event.delta), tally);

      // `message_start` gives the first counts. Those of each `message_delta` replace them, unless they are null.
      const later = event.usage ?? object(event.message).usage;
      if (!isObject(later)) return;
      usage = { ...usage, ...Object.fromEntries(Object.entries(later).filter(([, value]) => value !== null)) };
      const final = event.type === 'message_delta' ? object(event.delta).stop_reason !== null : !event.message;
      tally.report(anthropicCounts(usage), { final });
    };
  },
};

function readBlock(block: Json, tally: Tally): void {
  if (text(block.type).endsWith('tool_use')) tally.toolCall();
  tally.output([block.text, block.thinking, block.name, block.input, block.partial_json]);
}

/** Anthropic's `input_tokens` leaves the cache out, and its totals leave out what a compaction used. */
export function anthropicCounts(usage: Json): Counts {
  const parts = [usage, ...objects(usage.iterations).filter(({ type }) => type === 'compaction')];
  const total = (name: string): number | undefined => sum(...parts.map((part) => part[name]));
  const [read, written] = [total('cache_read_input_tokens'), total('cache_creation_input_tokens')];
  return {
    input_tokens: sum(total('input_tokens'), read, written),
    cached_input_tokens: read,
    cache_write_tokens: written,
    cache_write_1h_tokens: sum(...parts.map((part) => object(part.cache_creation).ephemeral_1h_input_tokens)),
    output_tokens: total('output_tokens'),
  };
}
