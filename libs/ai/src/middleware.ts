import type { LedgerClient } from '../../client/src';
import { partReader } from './endpoints/ai-sdk';
import { count, object, objects, text } from './json';
import { MeteredCall } from './metered-call';
import { type MeterOptions, readOptions } from './options';
import { READ_AHEAD, relay } from './relay';
import type { Call } from './tally';

/** What a part of a stream is taken to weigh, besides its text. */
const PART_BYTES = 300;

interface Wrapped {
  model: { readonly provider: string; readonly modelId: string };
  params: { abortSignal?: AbortSignal };
}

/** As much of the AI SDK's middleware as metering needs, so that it fits versions 5 to 7 and depends on none. */
export interface MeterMiddleware {
  readonly specificationVersion: 'v3';
  wrapGenerate: <Result>(call: Wrapped & { doGenerate: () => PromiseLike<Result> }) => Promise<Result>;
  wrapStream: <Result extends { stream: ReadableStream<unknown> }>(
    call: Wrapped & { doStream: () => PromiseLike<Result> },
  ) => Promise<Result>;
  wrapEmbed: <Result>(call: Wrapped & { doEmbed: () => PromiseLike<Result> }) => Promise<Result>;
}

/** A middleware for the Vercel AI SDK that holds credits before each call to a model, and bills its tokens after. */
export function meterMiddleware(ledger: LedgerClient, options: MeterOptions): MeterMiddleware {
  const settings = readOptions(options);

  async function send<Result>(wrapped: Wrapped, ask: () => PromiseLike<Result>): Promise<[MeteredCall, Result]> {
    const metered = await MeteredCall.start(ledger, settings, describe(wrapped), wrapped.params.abortSignal);
    try {
      return [metered, await ask()];
    } catch (error) {
      await metered.refused();
      throw error;
    }
  }

  return {
    specificationVersion: 'v3',

    async wrapGenerate({ doGenerate, ...wrapped }) {
      const [metered, result] = await send(wrapped, doGenerate);
      const { content, usage, providerMetadata } = object(result);
      const read = partReader(metered.tally);
      for (const part of [...objects(content), { type: 'finish', usage, providerMetadata }]) read(part);
      metered.end('ended');
      return result;
    },

    async wrapStream({ doStream, ...wrapped }) {
      const [metered, result] = await send(wrapped, doStream);
      const read = partReader(metered.tally);
      metered.accepted({ streamed: true });
      const stream = relay(result.stream, {
        readAhead: READ_AHEAD,
        signal: wrapped.params.abortSignal,
        size: (part) => PART_BYTES + text(object(part).delta ?? object(part).data).length,
        see: (part) => read(object(part)),
        stalled: (isStalled) => metered.stalled(isStalled),
        end: (ending) => metered.end(ending),
      });
      return { ...result, stream };
    },

    async wrapEmbed({ doEmbed, ...wrapped }) {
      const [metered, result] = await send(wrapped, doEmbed);
      const input_tokens = count(object(object(result).usage).tokens);
      metered.tally.report({ input_tokens, output_tokens: 0 }, { final: true });
      metered.end('ended');
      return result;
    },
  };
}

function describe({ model, params }: Wrapped): Call {
  const { prompt, tools, responseFormat, maxOutputTokens, values } = object(params);
  return {
    // Such as `openai.chat`.
    provider: model.provider.replace(/\..*/, ''),
    model: model.modelId,
    prompt: values ?? [prompt, tools, responseFormat],
    outputLimit: values ? 0 : count(maxOutputTokens),
  };
}
