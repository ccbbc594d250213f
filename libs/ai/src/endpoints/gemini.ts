import { count, isObject, type Json, object, objects, sum } from '../json';
import type { Counts } from '../tally';
import type { Endpoint } from './endpoint';

const PATH = /\/([^/]+):(?:generateContent|streamGenerateContent)$/;

export const generateContent: Endpoint = {
  path: PATH,
  describe(body, path) {
    // The API takes its fields in either spelling.
    const config = object(body.generationConfig ?? body.generation_config);
    return {
      provider: 'google',
      model: PATH.exec(path)?.[1] ?? '',
      prompt: [body.systemInstruction ?? body.system_instruction, body.contents, body.tools],
      outputLimit: count(config.maxOutputTokens ?? config.max_output_tokens),
      answers: count(config.candidateCount ?? config.candidate_count),
    };
  },
  reader(tally) {
    let final = false;
    return ({ candidates, promptFeedback, usageMetadata, error }) => {
      if (error) tally.fail();
      final ||= Boolean(object(promptFeedback).blockReason);
      for (const { content, finishReason } of objects(candidates)) {
        final = Boolean(finishReason);
        for (const { text, ...others } of objects(object(content).parts)) {
          if (object(others.functionCall).name) tally.toolCall();
          tally.output(text ?? others);
        }
      }
      if (isObject(usageMetadata)) tally.report(geminiCounts(usageMetadata), { final });
    };
  },
};

/** The prompt includes the cache. What tools fed back is counted apart from it, and thinking apart from the output. */
export function geminiCounts(usage: Json): Counts {
  return {
    input_tokens: sum(usage.promptTokenCount, usage.toolUsePromptTokenCount),
    cached_input_tokens: count(usage.cachedContentTokenCount),
    // A count of 0 is left out.
    output_tokens: sum(usage.candidatesTokenCount, usage.thoughtsTokenCount, 0),
  };
}
