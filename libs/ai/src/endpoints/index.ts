import { messages } from './anthropic';
import type { Endpoint } from './endpoint';
import { generateContent } from './gemini';
import { chatCompletions, embeddings, responses } from './openai';

export type { Endpoint, Reader } from './endpoint';

export const ENDPOINTS: readonly Endpoint[] = [chatCompletions, responses, embeddings, messages, generateContent];

/** These cost nothing. */
export const COUNTS_TOKENS = /(\/count_tokens|\/input_tokens|:countTokens|:computeTokens)$/;
