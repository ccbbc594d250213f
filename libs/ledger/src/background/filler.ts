import { Database, sqlState } from '@app/database';
import { type FillProgress, fillStep, readFills } from '@app/projections';
import { Injectable, Logger, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { Loop } from './loop';

const PAUSE_MS = 250;
const LOG_EVERY_MS = 10_000;
/** A step that hangs loses its locks after this long, and another replica takes over. */
const STEP = { timeoutMs: 30_000, lockTimeoutMs: 1_000 };
const LOCK_NOT_AVAILABLE = '55P03';

/** The last step of an upgrade: fills the new read models from older events. One replica works at a time. */
@Injectable()
export class Filler implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly logger = new Logger(Filler.name);
  private readonly loop = new Loop(Filler.name, PAUSE_MS, () => this.round());
  private loggedAt: number | undefined;

  constructor(private readonly database: Database) {}

  onApplicationBootstrap(): void {
    this.loop.start();
  }

  onModuleDestroy(): Promise<void> {
    return this.loop.stop();
  }

  /** At least 1 until every fill is done. */
  async eventsLeft(): Promise<number> {
    const fills = await readFills(this.database.background);
    return fills.reduce((left, fill) => left + Math.max(fill.events_total - fill.events_done, 1), 0);
  }

  private async round(): Promise<boolean> {
    const { background, shards } = this.database;
    const fills = await readFills(background);
    if (fills.length === 0) return this.finish();
    this.report(fills);
    return background
      .transaction((tx) => fillStep(tx, shards), STEP)
      .catch((error: Error) => (sqlState(error) === LOCK_NOT_AVAILABLE ? false : Promise.reject(error)));
  }

  /** Only a migration adds a fill, and this server does not outlive the next one. */
  private finish(): false {
    if (this.loggedAt !== undefined) this.logger.log('The new read models are filled. The upgrade is done');
    void this.loop.stop();
    return false;
  }

  private report(fills: readonly FillProgress[]): void {
    if (performance.now() - (this.loggedAt ?? -Infinity) < LOG_EVERY_MS) return;
    this.loggedAt = performance.now();
    for (const { name, events_done, events_total } of fills) {
      this.logger.log(`Filling ${name}: ${events_done} of about ${events_total} events`);
    }
  }
}
