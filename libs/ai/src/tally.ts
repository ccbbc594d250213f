import { type Size, sizeOf, tokensIn } from './estimate';
import type { Settings } from './options';

/** In the ledger's terms: the input includes the cache's reads and writes, and the output includes reasoning. */
export interface Counts {
  input_tokens?: number;
  cached_input_tokens?: number;
  cache_write_tokens?: number;
  cache_write_1h_tokens?: number;
  output_tokens?: number;
  tool_call_count?: number;
}

export type Totals = Counts & { input_tokens: number; output_tokens: number };

/** What is known of a call before it is sent. */
export interface Call {
  readonly provider: string;
  readonly model: string;
  readonly prompt: unknown;
  /** The most tokens of one answer, if the call sets that. It is 0 for an embedding. */
  readonly outputLimit: number | undefined;
  /** How many answers it asks for. One by default. */
  readonly answers?: number;
}

/** How an answer stopped: at its end, because the caller gave it up, or because the connection failed. */
export type Ending = 'ended' | 'aborted' | 'broke';

/** Code and other dense text has more tokens than its length suggests. */
const HOLD_MARGIN = 4 / 3;

/** What a call has used so far: the provider's counts where it has given them, and estimates for the rest. */
export class Tally {
  /** The most that the call is likely to use. */
  readonly most: Totals;
  private readonly input: number;
  private readonly outputLimit: number;
  private readonly tokensPerFile: number;
  private readonly seen: Size = { bytes: 0, files: 0 };
  private reported: Counts = {};
  private toolCalls = 0;
  private final = false;
  private failed = false;

  constructor(call: Call, { defaultOutputTokens, tokensPerFile }: Settings) {
    const { prompt, outputLimit, answers = 1 } = call;
    const size = sizeOf(prompt);
    this.tokensPerFile = tokensPerFile;
    this.input = tokensIn(size, tokensPerFile);
    this.outputLimit = (outputLimit ?? Infinity) * (answers || 1);

    const input_tokens = Math.ceil(this.input * HOLD_MARGIN);
    this.most = {
      input_tokens,
      ...(size.cached && { cache_write_tokens: input_tokens }),
      ...(size.cached === '1h' && { cache_write_1h_tokens: input_tokens }),
      output_tokens: (outputLimit ?? defaultOutputTokens) * (answers || 1),
    };
  }

  /** Some of the answer. Only its size is kept. */
  output(content: unknown): void {
    const { bytes, files } = sizeOf(content);
    this.seen.bytes += bytes;
    this.seen.files += files;
    if (bytes + files > 0) this.final = false;
  }

  toolCall(): void {
    this.toolCalls++;
  }

  /** The provider's running totals. One that it leaves out stands as it was. */
  report(counts: Counts, { final }: { final: boolean }): void {
    const given = Object.entries(counts).filter(([, value]) => value !== undefined);
    this.reported = { ...this.reported, ...Object.fromEntries(given) };
    // Some servers that do not count send zeros.
    const countsOutput = (counts.output_tokens ?? -1) >= (this.seen.bytes > 0 ? 1 : 0);
    this.final = final && countsOutput && this.reported.input_tokens !== undefined;
  }

  /** The provider has sent an error in place of the rest of its answer. */
  fail(): void {
    this.failed = true;
  }

  get estimated(): boolean {
    return !this.final;
  }

  /** Whether the provider failed before any output. */
  isFree(ending: Ending): boolean {
    const counted = this.final ? (this.reported.output_tokens ?? 0) : 0;
    const gaveOutput = this.seen.bytes + this.seen.files + this.toolCalls + counted > 0;
    return !gaveOutput && (this.failed || (ending === 'broke' && !this.final));
  }

  /** No part is larger than its whole, which the ledger would refuse. */
  counts(): Totals {
    const { input_tokens: counted, output_tokens = 0, ...cache } = this.reported;
    const input_tokens = counted || (this.final ? 0 : this.input);
    const cached_input_tokens = Math.min(cache.cached_input_tokens ?? 0, input_tokens);
    const cache_write_tokens = Math.min(cache.cache_write_tokens ?? 0, input_tokens - cached_input_tokens);
    const cache_write_1h_tokens = Math.min(cache.cache_write_1h_tokens ?? 0, cache_write_tokens);
    const others = { cached_input_tokens, cache_write_tokens, cache_write_1h_tokens, tool_call_count: this.toolCalls };
    const seen = this.final ? 0 : Math.min(tokensIn(this.seen, this.tokensPerFile), this.outputLimit);
    return {
      input_tokens,
      output_tokens: Math.max(output_tokens, seen),
      ...Object.fromEntries(Object.entries(others).filter(([, value]) => value > 0)),
    };
  }
}
