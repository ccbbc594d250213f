import { refuse } from '@app/domain';
import { Refused } from '../refused';

export interface Limits {
  readonly atOnce: number;
  readonly waiting: number;
  readonly waitMs: number;
}

interface Queue {
  running: number;
  readonly waiting: Set<() => void>;
}

/** A queue for each name, in which only so many run at once. A name that asks for too much delays only itself. */
export class ConcurrencyLimit {
  private readonly queues = new Map<string, Queue>();

  /** @param crowded what a caller who gets no turn is told */
  constructor(
    private readonly limits: Limits,
    private readonly crowded: string,
  ) {}

  async run<T>(name: string, work: () => Promise<T>): Promise<T> {
    const end = await this.take(name);
    try {
      return await work();
    } finally {
      end();
    }
  }

  /** Waits for a turn, and gives the function that ends it, which must be called once. */
  async take(name: string): Promise<() => void> {
    const queue = this.queues.get(name) ?? { running: 0, waiting: new Set() };
    this.queues.set(name, queue);
    if (queue.running < this.limits.atOnce) queue.running += 1;
    else await this.wait(queue);

    return () => {
      const [next] = queue.waiting;
      if (next) next();
      else if (--queue.running === 0) this.queues.delete(name);
    };
  }

  private wait({ waiting }: Queue): Promise<void> {
    return new Promise((resolve, reject) => {
      const turnAway = (): void => reject(new Refused(refuse('unavailable', `${this.crowded}. Try again shortly`)));
      if (waiting.size >= this.limits.waiting) return turnAway();

      const begin = (): void => {
        waiting.delete(begin);
        clearTimeout(deadline);
        resolve();
      };
      const deadline = setTimeout(() => {
        waiting.delete(begin);
        turnAway();
      }, this.limits.waitMs);
      waiting.add(begin);
    });
  }
}
