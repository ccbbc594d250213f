import { EventEmitter } from 'node:events';
import { Database, type Shard } from '@app/database';
import { refuse } from '@app/domain';
import { Injectable, Logger, type OnApplicationShutdown } from '@nestjs/common';
import { AccountCache } from './account-cache';
import { ShardQueue, TICK_MS, type WriterEvents } from './shard-queue';
import type { Outcome, Submission } from './submission';

/** The one write path. Each shard has a queue of its own, so that a node that is slow or down holds up no other. */
@Injectable()
export class Writer extends EventEmitter<WriterEvents> implements OnApplicationShutdown {
  private readonly logger = new Logger(Writer.name);
  private readonly cache = new AccountCache();
  private readonly queues = new Map<Shard, ShardQueue>();
  private readonly watchdog = setInterval(() => this.queues.forEach((queue) => queue.tick()), TICK_MS).unref();

  constructor(private readonly database: Database) {
    super();
  }

  get depth(): number {
    return [...this.queues.values()].reduce((sum, { depth }) => sum + depth, 0);
  }

  /** Never rejects: whatever goes wrong is answered as a refusal. Calls that are made together keep their order. */
  submit(accountId: string, submission: Submission): Promise<Outcome> {
    const { shards } = this.database;
    const known = shards.known(accountId);
    if (known) return this.queueOf(known).submit(accountId, submission);

    return shards.find(accountId).then(
      (shard) => this.queueOf(shard).submit(accountId, submission),
      (error: Error) => {
        this.logger.warn(`The shard of account ${accountId} could not be found: ${error.message}`);
        this.emit('answered', submission.command.type, 'unavailable');
        return refuse('unavailable', 'The database is unavailable');
      },
    );
  }

  onApplicationShutdown(): void {
    clearInterval(this.watchdog);
  }

  private queueOf(shard: Shard): ShardQueue {
    let queue = this.queues.get(shard);
    if (!queue) this.queues.set(shard, (queue = new ShardQueue(shard, this.database.writes, this.cache, this)));
    return queue;
  }
}
