import { Database } from '@app/database';
import { seal, sealerLag } from '@app/journal';
import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { Loop } from './loop';

const PAUSE_MS = 100;
/** A round that sealed this many probably left more. Below it, pausing makes the rounds fewer and larger. */
const BACKLOG = 200;

/** Gives committed events their positions. Every replica runs one, and PostgreSQL lets one work at a time. */
@Injectable()
export class Sealer implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly loop = new Loop(
    Sealer.name,
    PAUSE_MS,
    async () => (await seal(this.database.background)) >= BACKLOG,
  );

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
}
