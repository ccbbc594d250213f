export interface Figures {
  readonly perSecond: number;
  /** In milliseconds. */
  readonly p50: number;
  readonly p99: number;
}

export const SECONDS = Number(process.env.BENCH_SECONDS ?? 10);
/** For one side of a comparison, in one of its rounds. */
export const TURN_SECONDS = SECONDS * 0.15;

export function figuresOf(latencies: number[], perSecond: number): Figures {
  latencies.sort((a, b) => a - b);
  const percentile = (share: number): number => latencies[Math.floor((latencies.length - 1) * share)] ?? NaN;
  return { perSecond, p50: percentile(0.5), p99: percentile(0.99) };
}

export interface Work<Caller> {
  /** Makes one call, and returns how many things it did. */
  readonly call: (caller: Caller) => Promise<number>;
  /** Comes before each call, and is not timed. */
  readonly before?: (caller: Caller) => Promise<unknown>;
}

/** A closed loop: each caller sends its next call when its last is answered. A shorter run warms up first. */
export async function measure<Caller>(
  callers: readonly Caller[],
  work: Work<Caller>,
  seconds: number,
): Promise<Figures> {
  const run = async (milliseconds: number): Promise<Figures> => {
    const latencies: number[] = [];
    const start = performance.now();
    let done = 0;
    const loop = async (caller: Caller): Promise<void> => {
      while (performance.now() - start < milliseconds) {
        if (work.before) await work.before(caller);
        const sent = performance.now();
        const count = await work.call(caller);
        latencies.push(performance.now() - sent);
        done += count;
      }
    };
    await Promise.all(callers.map(loop));
    return figuresOf(latencies, (done * 1000) / (performance.now() - start));
  };
  await run(seconds * 400);
  return run(seconds * 1000);
}
