import { Database } from '@app/database';
import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { Loop } from './loop';

const PAUSE_MS = 1_000;

/** Follows shards as they move between workers. */
@Injectable()
export class ShardWatch implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly loop = new Loop(ShardWatch.name, PAUSE_MS, () => this.database.shards.refresh().then(() => false));

  constructor(private readonly database: Database) {}

  onApplicationBootstrap(): void {
    this.loop.start();
  }

  onModuleDestroy(): Promise<void> {
    return this.loop.stop();
  }
}
