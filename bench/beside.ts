import { setTimeout as sleep } from 'node:timers/promises';
import type { Service } from './service';

export interface Timing {
  readonly ms: number;
  /** The longest that another account's consumption took meanwhile. */
  readonly othersMs: number;
}

/** Times `run`, while a caller consumes on the accounts that `other` names, 50 times a second at most. */
export async function beside(service: Service, other: () => string, run: () => Promise<unknown>): Promise<Timing> {
  let [isDone, othersMs] = [false, 0];
  const others = service.repeat(1, 1, async (on) => {
    while (!isDone) {
      const sent = performance.now();
      await service.consume(on, other());
      othersMs = Math.max(othersMs, performance.now() - sent);
      await sleep(20);
    }
  });
  const started = performance.now();
  await Promise.race([run(), others]).finally(() => (isDone = true));
  const ms = performance.now() - started;
  await others;
  return { ms, othersMs };
}
