import { setTimeout as sleep } from 'node:timers/promises';
import { Database, type Shard } from '@app/database';
import { hasUnsealed, seal, sealerLag } from '@app/journal';
import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { Loop } from './loop';

const PAUSE_MS = 100;
/** A round that sealed this many probably left more. Below it, pausing makes the rounds fewer and larger. */
const BACKLOG = 200;
const PATIENCE_MS = 500;

/** Gives committed events their positions. Every replica runs one, and PostgreSQL lets one work at a time. */
@Injectable()
export class Sealer implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly loop = new Loop(Sealer.name, PAUSE_MS, () => this.round());

  constructor(private readonly database: Database) {}

  onApplicationBootstrap(): void {
    this.loop.start();
  }

  onModuleDestroy(): Promise<void> {
    return this.loop.stop();
  }

  /** How long the oldest event without a position has waited. */
  lagSeconds(): Promise<number> {
    return sealerLag(this.database.background);
  }

  private async round(): Promise<boolean> {
    const waiting = await shardsToSeal(this.database.shards.all);
    return waiting.length > 0 && (await seal(this.database.background, waiting)) >= BACKLOG;
  }
}

/** The keys of the shards that have events to seal. One that fails, or lags far behind the first to answer, is left out. */
async function shardsToSeal(shards: readonly Shard[]): Promise<string[]> {
  const waiting: string[] = [];
  const asked = shards.map(async ({ key, node }) => {
    if (await hasUnsealed(node.background, key)) waiting.push(key);
  });
  await Promise.any(asked).catch(({ errors }: AggregateError) => Promise.reject(errors[0] as Error));
  await Promise.race([Promise.allSettled(asked), sleep(PATIENCE_MS, undefined, { ref: false })]);
  return [...waiting];
}
