import { EventEmitter } from 'node:events';
import { Database, type Shard } from '@app/database';
import { isRefusal, type RefusalCode, refuse } from '@app/domain';
import { Settings } from '@app/settings';
import { Injectable, Logger, type OnApplicationShutdown } from '@nestjs/common';
import { Shares } from '../fairness/shares';
import { TICK_MS, WriteQueue } from '../queue/write-queue';
import { AccountCache } from './account-cache';
import { writesProfile } from './profiles';
import type { AccountWork, Mode, Outcome, Submission, WorkResult } from './submission';
import { writeGroup } from './write-group';

export interface WriterEvents {
  answered: [command: Submission['command']['type'], outcome: 'accepted' | 'replayed' | RefusalCode];
  committed: [commands: number, milliseconds: number];
}

const LOCK_TIMEOUT_MS = 500;
/** Closing an account that is at its limits writes 50,000 events at once. */
const LARGE_TIMEOUT_MS = 60_000;

const CROWDED = refuse('unavailable', 'Too many commands from bound keys are waiting. Try again shortly');

/** Every command comes through here: first a bound key's share, then its shard's queue, and then `writeGroup`. */
@Injectable()
export class Writer extends EventEmitter<WriterEvents> implements OnApplicationShutdown {
  private readonly logger = new Logger(Writer.name);
  /** At most half of the room that an account has in a queue, and half of the queue. */
  private readonly customers = new Shares({ key: 2_000, account: 5_000, all: 10_000 });
  /** One for each shard, so that a node that is slow or down holds up no other. */
  private readonly queues = new Map<Shard, WriteQueue>();
  private readonly cache = new AccountCache();
  private readonly ticker = setInterval(() => this.queues.forEach((queue) => queue.tick()), TICK_MS).unref();

  constructor(
    private readonly database: Database,
    private readonly settings: Settings,
  ) {
    super();
  }

  get depth(): number {
    return [...this.queues.values()].reduce((sum, { depth }) => sum + depth, 0);
  }

  /** Never rejects: whatever goes wrong is answered as a refusal. Calls that are made together keep their order. */
  async submit(accountId: string, submission: Submission): Promise<Outcome> {
    const outcome = await this.withinShare(accountId, submission);
    const name = isRefusal(outcome) ? outcome.code : outcome.replayed ? 'replayed' : 'accepted';
    this.emit('answered', submission.command.type, name);
    return outcome;
  }

  onApplicationShutdown(): void {
    clearInterval(this.ticker);
  }

  /** A bound key's command counts until it is decided, even if its caller hangs up. */
  private withinShare(accountId: string, submission: Submission): Promise<Outcome> {
    const { sender } = submission;
    if (!sender?.bound) return this.enqueue(accountId, submission);

    const customer = { key: sender.actor, account: accountId };
    if (!this.customers.take(customer, 1)) return Promise.resolve(CROWDED);
    return this.enqueue(accountId, submission).finally(() => this.customers.giveBack(customer, 1));
  }

  private enqueue(accountId: string, submission: Submission): Promise<Outcome> {
    const { shards } = this.database;
    const known = shards.known(accountId);
    if (known) return this.queueOf(known).submit(accountId, submission);

    return shards.find(accountId).then(
      (shard) => this.queueOf(shard).submit(accountId, submission),
      (error: Error) => {
        this.logger.warn(`The shard of account ${accountId} could not be found: ${error.message}`);
        return refuse('unavailable', 'The database is unavailable');
      },
    );
  }

  private queueOf(shard: Shard): WriteQueue {
    let queue = this.queues.get(shard);
    queue ??= new WriteQueue(
      (group, mode) => this.commit(shard, group, mode),
      (accountId) => this.cache.isLarge(accountId),
    );
    this.queues.set(shard, queue);
    return queue;
  }

  /** Nothing is answered, or remembered, until it has committed. */
  private async commit(shard: Shard, group: readonly AccountWork[], mode: Mode): Promise<WorkResult[]> {
    const started = performance.now();
    // Names are kept on the coordinator, which alone can commit them together with a worker's rows.
    const pool = group.some(writesProfile) ? this.database.writes : shard.node.writes;
    const settings = { shardKey: shard.key, mode, cache: this.cache, accountLimit: this.settings.accountLimit };
    const { results, snapshots } = await pool.pipelined((tx) => writeGroup(tx, group, settings), {
      lockTimeoutMs: LOCK_TIMEOUT_MS,
      timeoutMs: mode === 'large' ? LARGE_TIMEOUT_MS : undefined,
    });
    for (const snapshot of snapshots) this.cache.keep(snapshot);

    const answered = results.reduce((sum, result) => sum + (typeof result === 'string' ? 0 : result.length), 0);
    if (answered > 0) this.emit('committed', answered, performance.now() - started);
    return results;
  }
}
