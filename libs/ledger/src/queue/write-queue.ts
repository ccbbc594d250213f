import { DatabaseUnavailable, sqlState } from '@app/database';
import { type Refusal, refuse } from '@app/domain';
import { Logger } from '@nestjs/common';
import {
  type AccountWork,
  isOpening,
  type Mode,
  type Outcome,
  type Submission,
  type WorkResult,
} from '../write/submission';
import { AccountQueue, type Waiting } from './account-queue';

/** Commands in one transaction. More would outlive two collections of young objects, and cost more each. */
const GROUP_SIZE = 500;
/** Shared transactions at once, so that PostgreSQL can write one while the server decides the other. */
const MOST_SHARED = 2;
const SLOW_GROUP_MS = 15;
/** Transactions at once that have one account each. */
const MOST_ALONE = 4;
/** Commands accepted and not yet answered. One account may have half, so that it cannot shut the others out. */
const CAPACITY = 20_000;
/** A command waits 5 seconds at most. Counting in ticks gives a batch's items one deadline, so none overtakes another. */
const MAX_WAIT_TICKS = 20;
export const TICK_MS = 250;
const RETRY_MS = 5;

/** A lock timeout, a deadlock or a serialization failure: no fault of the command. */
const CONTENTION = new Set(['55P03', '40P01', '40001']);

export const BUSY = refuse(
  'unavailable',
  'The command waited too long for its account, and wrote nothing. Try again shortly',
);

/** Writes a group in one transaction, and gives a result for each of its accounts once that has committed. */
export type Commit = (group: readonly AccountWork[], mode: Mode) => Promise<WorkResult[]>;

interface Running {
  /** How many accounts must be waiting for another group to start beside it. A few would not be worth a transaction. */
  overlapFrom: number;
}

interface Taken {
  readonly queue: AccountQueue;
  readonly commands: Waiting[];
}

/**
 * One shard's commands. Whatever has queued goes into the next transaction, with no timer. An account that would hold
 * the others up, because it is locked, is large or has just failed, gets a transaction of its own.
 */
export class WriteQueue {
  private readonly logger = new Logger('Writer');
  /** Every account with a command unanswered. It is in `ready`, in `alone`, in a transaction, or pausing for a retry. */
  private readonly accounts = new Map<AccountQueue['key'], AccountQueue>();
  private readonly ready = new Set<AccountQueue>();
  private readonly alone = new Set<AccountQueue>();
  private readonly sharedRunning = new Set<Running>();
  private aloneRunning = 0;
  private ticks = 0;
  private dispatchDue = false;
  private unanswered = 0;

  constructor(
    private readonly commit: Commit,
    private readonly isLarge: (accountId: string) => boolean,
  ) {}

  get depth(): number {
    return this.unanswered;
  }

  submit(accountId: string, submission: Submission): Promise<Outcome> {
    // An opening owns no lock yet, so it need not queue behind anything.
    const key = isOpening(submission) ? Symbol() : accountId;
    let queue = this.accounts.get(key);
    if (this.unanswered >= CAPACITY || (queue && queue.waiting.length >= CAPACITY / 2)) {
      return Promise.resolve(refuse('unavailable', 'Too many commands are waiting. Try again shortly'));
    }
    if (!queue) {
      queue = new AccountQueue(key, accountId, this.isLarge(accountId));
      this.accounts.set(key, queue);
      this.schedule(queue);
    }
    this.unanswered += 1;
    const { waiting } = queue;
    return new Promise((answer) => waiting.push({ submission, deadline: this.ticks + MAX_WAIT_TICKS, answer }));
  }

  /** To be called every `TICK_MS`. */
  tick(): void {
    this.ticks += 1;
    for (const queue of this.accounts.values()) this.refuseAll(queue.takeOverdue(this.ticks), BUSY);
  }

  private schedule(queue: AccountQueue): void {
    (queue.goesAlone ? this.alone : this.ready).add(queue);
    this.dispatchSoon();
  }

  /** After the event loop has read every socket that is ready, so that their commands share a transaction. */
  private dispatchSoon(): void {
    if (this.dispatchDue) return;
    this.dispatchDue = true;
    setImmediate(() => {
      this.dispatchDue = false;
      const isWorthIt = [...this.sharedRunning].every(({ overlapFrom }) => this.ready.size >= overlapFrom);
      if (this.sharedRunning.size < MOST_SHARED && isWorthIt) void this.runShared();
      for (const queue of this.alone) if (this.aloneRunning < MOST_ALONE) void this.runAlone(queue);
    });
  }

  private async runShared(): Promise<void> {
    const group: Taken[] = [];
    let room = GROUP_SIZE;
    for (const queue of this.ready) {
      if (room === 0) break;
      this.ready.delete(queue);
      const commands = queue.take(room);
      if (commands.length === 0) this.requeue(queue);
      else group.push({ queue, commands });
      room -= commands.length;
    }
    if (group.length === 0) return;

    const running: Running = { overlapFrom: group.length / 2 };
    const timer = setTimeout(() => {
      running.overlapFrom = 0;
      this.dispatchSoon();
    }, SLOW_GROUP_MS);
    this.sharedRunning.add(running);
    if (this.ready.size > 0) this.dispatchSoon();
    await this.run(group, 'shared');
    clearTimeout(timer);
    this.sharedRunning.delete(running);
    this.dispatchSoon();
  }

  private async runAlone(queue: AccountQueue): Promise<void> {
    this.alone.delete(queue);
    const commands = queue.take(queue.suspects > 0 ? 1 : GROUP_SIZE);
    if (commands.length === 0) return this.requeue(queue);
    queue.suspects = Math.max(0, queue.suspects - 1);

    this.aloneRunning += 1;
    await this.run([{ queue, commands }], queue.isLarge ? 'large' : 'alone');
    this.aloneRunning -= 1;
    this.dispatchSoon();
  }

  private async run(group: readonly Taken[], mode: Mode): Promise<void> {
    let results: WorkResult[];
    try {
      results = await this.commit(group.map(workOf), mode);
    } catch (error) {
      return this.recover(group, error, mode !== 'shared');
    }

    const answers: [Waiting, Outcome][] = [];
    group.forEach(({ queue, commands }, index) => {
      const result = results[index] ?? 'taken';
      if (result === 'taken') return this.waitForLock(queue, commands);
      if (result === 'large') queue.isLarge = true;
      else result.forEach((outcome, place) => answers.push([commands[place] as Waiting, outcome]));
      queue.putBack(result === 'large' ? commands : commands.slice(result.length));
      this.requeue(queue);
    });

    // The next transaction goes out first, so that PostgreSQL works while these answers are sent.
    this.dispatchSoon();
    setImmediate(() => answers.forEach(([waiting, outcome]) => this.answer(waiting, outcome)));
  }

  private recover(group: readonly Taken[], error: unknown, wasAlone: boolean): void {
    const unavailable = error instanceof DatabaseUnavailable;
    if (unavailable) this.logger.warn(`A write failed, as the database is unavailable: ${error.message}`);

    for (const { queue, commands } of group) {
      if (unavailable) {
        // The commit may have happened, so only a caller with an idempotency key may retry. What waits behind is turned
        // away too, or it would overtake that retry.
        this.refuseAll([...commands, ...queue.take(Infinity)], refuse('unavailable', 'The database is unavailable'));
      } else if (wasAlone && CONTENTION.has(sqlState(error) ?? '')) {
        queue.putBack(commands);
      } else if (wasAlone && commands.length === 1) {
        const stack = error instanceof Error ? error.stack : String(error);
        this.logger.error(
          `A ${commands[0]?.submission.command.type} command failed on account ${queue.accountId}`,
          stack,
        );
        this.refuseAll(commands, refuse('internal_error', 'The command failed, and wrote nothing'));
      } else {
        queue.putBack(commands);
        queue.suspects = commands.length;
      }
      this.requeue(queue);
    }
  }

  private waitForLock(queue: AccountQueue, commands: readonly Waiting[]): void {
    const isOptional = ({ submission }: Waiting): boolean => submission.optional === true;
    this.refuseAll(commands.filter(isOptional), BUSY);
    queue.putBack(commands.filter((waiting) => !isOptional(waiting)));
    if (queue.waiting.length === 0) this.requeue(queue);
    else if (this.alone.size + this.aloneRunning < MOST_ALONE) this.alone.add(queue);
    else setTimeout(() => this.requeue(queue), RETRY_MS);
  }

  private requeue(queue: AccountQueue): void {
    this.refuseAll(queue.takeOverdue(this.ticks), BUSY);
    if (queue.waiting.length === 0) this.accounts.delete(queue.key);
    else this.schedule(queue);
  }

  private refuseAll(all: readonly Waiting[], refusal: Refusal): void {
    for (const waiting of all) this.answer(waiting, refusal);
  }

  private answer({ answer }: Waiting, outcome: Outcome): void {
    this.unanswered -= 1;
    answer(outcome);
  }
}

function workOf({ queue, commands }: Taken): AccountWork {
  return { accountId: queue.accountId, submissions: commands.map(({ submission }) => submission) };
}
