import type { Ending } from './tally';

/**
 * How far a stream is read ahead of its caller, in bytes. Most answers fit, so one whose reader walks away still ends with
 * the provider's counts.
 */
export const READ_AHEAD = 4 * 2 ** 20;

export interface Watcher<Part> {
  readonly readAhead: number;
  readonly signal: AbortSignal | null | undefined;
  /** A whole number, at least 1. */
  size(part: Part): number;
  see(part: Part): void;
  /** Whether the stream now waits for its caller, rather than for the provider. */
  stalled(isStalled: boolean): void;
  /** Is called once. */
  end(ending: Ending): void;
}

/** Passes a stream on unchanged, each part as it arrives, and shows it to the watcher. */
export function relay<Part>(source: ReadableStream<Part>, watcher: Watcher<Part>): ReadableStream<Part> {
  const { readAhead, signal } = watcher;
  const reader = source.getReader();
  let stopped: { ending: Ending; error?: unknown } | undefined;
  let isReading = false;

  function stop(ending: Ending, error?: unknown): void {
    if (stopped) return;
    stopped = { ending, error };
    watcher.end(ending === 'broke' && signal?.aborted ? 'aborted' : ending);
  }

  /** An error discards the parts that wait, so it is passed on after them, unless the caller has aborted. */
  function finish(controller: ReadableStreamDefaultController<Part>): void {
    const isDrained = controller.desiredSize === readAhead;
    if (stopped?.ending === 'broke' && (isDrained || signal?.aborted)) controller.error(stopped.error);
    else if (stopped?.ending === 'ended' && isDrained) controller.close();
    else if (stopped?.ending === 'ended' && signal?.aborted) controller.error(signal.reason);
  }

  return new ReadableStream<Part>(
    {
      start(controller) {
        // A failure while the stream waits for its caller, when no read would hear of it.
        reader.closed.catch((error: unknown) => {
          if (isReading) return;
          stop('broke', error);
          finish(controller);
        });
      },
      async pull(controller) {
        if (stopped) return finish(controller);
        watcher.stalled(false);
        isReading = true;
        const next = await reader.read().catch((error: unknown) => stop('broke', error));
        isReading = false;
        if (!next || next.done || stopped) {
          stop('ended');
          return finish(controller);
        }
        watcher.see(next.value);
        controller.enqueue(next.value);
        watcher.stalled((controller.desiredSize ?? 0) <= 0);
      },
      cancel(reason) {
        if (stopped) return undefined;
        stop('aborted');
        return reader.cancel(reason);
      },
    },
    { highWaterMark: readAhead, size: (part) => watcher.size(part) },
  );
}
