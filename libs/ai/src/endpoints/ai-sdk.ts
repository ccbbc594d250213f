import { count, isObject, type Json, object, sum, text } from '../json';
import type { Counts, Tally } from '../tally';
import { anthropicCounts } from './anthropic';
import type { Reader } from './endpoint';
import { geminiCounts } from './gemini';

/** Reads the parts of the Vercel AI SDK: those of a stream, or those of a result's content. */
export function partReader(tally: Tally): Reader {
  /** A tool call that came in pieces comes again whole. */
  const begun = new Set<unknown>();
  return (part) => {
    switch (part.type) {
      case 'tool-input-start':
        begun.add(part.id);
        tally.toolCall();
        return tally.output(part.toolName);
      case 'tool-call':
        if (begun.delete(part.toolCallId)) return;
        tally.toolCall();
        return tally.output([part.toolName, part.input]);
      case 'file':
        return tally.output(part);
      case 'error':
        return tally.fail();
      case 'finish':
        return tally.report(countsOf(part), { final: !wasCutShort(part.finishReason) });
      default:
        return tally.output(text(part.delta ?? part.text));
    }
  };
}

/** A stream that stops early still gets a `finish`, with the last running totals and no reason from the provider. */
function wasCutShort(reason: unknown): boolean {
  if (!isObject(reason)) return reason === 'unknown' || reason === 'error';
  return reason.raw == null && ['error', 'other', 'interrupted'].includes(text(reason.unified));
}

/** The SDK's own totals lack Anthropic's one-hour writes and Gemini's tool results, so the provider's come first. */
function countsOf({ usage: given, providerMetadata }: Json): Counts {
  const usage = object(given);
  const { anthropic, google, vertex } = object(providerMetadata);
  const gemini = object(google ?? vertex).usageMetadata;
  if (isObject(gemini)) return geminiCounts(gemini);

  const { inputTokens, outputTokens } = usage;
  const raw = anthropicCounts(object(object(anthropic).usage));
  if (isObject(inputTokens)) {
    return {
      input_tokens: count(inputTokens.total),
      cached_input_tokens: count(inputTokens.cacheRead),
      cache_write_tokens: count(inputTokens.cacheWrite),
      cache_write_1h_tokens: raw.cache_write_1h_tokens,
      output_tokens: count(object(outputTokens).total),
    };
  }

  // Version 5 has flat counts, and leaves Anthropic's cache out of the input.
  const [read, written] = [count(usage.cachedInputTokens), count(object(anthropic).cacheCreationInputTokens)];
  return {
    input_tokens: anthropic ? sum(inputTokens, read, written) : count(inputTokens),
    cached_input_tokens: read,
    cache_write_tokens: written,
    cache_write_1h_tokens: raw.cache_write_1h_tokens,
    output_tokens: count(outputTokens),
  };
}
