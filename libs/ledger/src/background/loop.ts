import { setTimeout as sleep } from 'node:timers/promises';
import { DatabaseUnavailable } from '@app/database';
import { Logger } from '@nestjs/common';

const PAUSE_AFTER_FAILURE_MS = 1_000;

/** Repeats a piece of background work until stopped. A round that returns true has more to do, and is not paused after. */
export class Loop {
  private readonly stopping = new AbortController();
  private running: Promise<void> | undefined;

  constructor(
    private readonly name: string,
    private readonly pauseMs: number,
    private readonly round: () => Promise<boolean>,
  ) {}

  start(): void {
    this.running ??= this.run();
  }

  /** Waits for the round in progress. */
  async stop(): Promise<void> {
    this.stopping.abort();
    await this.running;
  }

  private async run(): Promise<void> {
    const { signal } = this.stopping;
    const logger = new Logger(this.name);
    let outage = false;
    while (!signal.aborted) {
      let pauseMs = PAUSE_AFTER_FAILURE_MS;
      try {
        pauseMs = (await this.round()) ? 0 : this.pauseMs;
        outage = false;
      } catch (error) {
        if (!(error instanceof DatabaseUnavailable)) logger.error('A round failed', (error as Error).stack);
        else if (!outage) logger.warn(`Waiting for the database: ${error.message}`);
        outage = error instanceof DatabaseUnavailable;
      }
      // The sleep rejects only when stopped, which the loop's condition sees.
      if (pauseMs > 0) await sleep(pauseMs, undefined, { signal }).catch(() => undefined);
    }
  }
}
