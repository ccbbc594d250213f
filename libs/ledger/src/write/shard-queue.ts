import type { EventEmitter } from 'node:events';
import { DatabaseUnavailable, type Pool, type Shard, sqlState } from '@app/database';
import { isRefusal, type Refusal, type RefusalCode, refuse } from '@app/domain';
import { Logger } from '@nestjs/common';
import type { AccountCache } from './account-cache';
import { commitGroup, type TurnResult } from './commit-group';
import { Line, type Waiting } from './line';
import { writesProfile } from './profiles';
import { isOpening, type Outcome, type Submission } from './submission';

/** Commands in one transaction. More would outlive two collections of young objects, and cost more each. */
const GROUP_SIZE = 500;
/** Transactions at once for groups, so that PostgreSQL can write one while the server decides the other. */
const GROUP_LANES = 2;
const SLOW_GROUP_MS = 15;
/** Transactions at once for one account each: those that must wait for a lock, and suspects. */
const SIDE_LANES = 4;
/** Commands accepted and not yet answered. One account may have half, so that it cannot shut the others out. */
const CAPACITY = 20_000;
/** A command waits 5 seconds at most. Counting in ticks gives a batch's items one deadline, so none overtakes another. */
const MAX_WAIT_TICKS = 20;
export const TICK_MS = 250;
const RETRY_MS = 5;

/** A lock timeout, a deadlock or a serialization failure: no fault of the command. */
const CONTENTION = new Set(['55P03', '40P01', '40001']);

const BUSY = refuse('unavailable', 'The command waited too long for its account, and wrote nothing. Try again shortly');

export interface WriterEvents {
  answered: [command: Submission['command']['type'], outcome: 'accepted' | 'replayed' | RefusalCode];
  committed: [commands: number, milliseconds: number];
}

interface Running {
  /** How many accounts must be waiting for another group to start beside it. A few would not be worth a transaction. */
  overlapFrom: number;
}

interface Taken {
  readonly line: Line;
  readonly accountId: string;
  readonly submissions: Waiting[];
}

/**
 * One shard's commands. Whatever has queued goes into the next transaction, with no timer. A group never waits for a
 * wallet: an account that is taken steps aside into a transaction of its own, where it holds up nobody else.
 */
export class ShardQueue {
  private readonly logger = new Logger('Writer');
  /** Every line with a command unanswered. It is in `ready`, in `aside`, in a transaction, or pausing for a retry. */
  private readonly lines = new Map<Line['key'], Line>();
  private readonly ready = new Set<Line>();
  private readonly aside = new Set<Line>();
  private readonly groups = new Set<Running>();
  private ticks = 0;
  private sidesRunning = 0;
  private dispatchDue = false;
  private unanswered = 0;

  constructor(
    private readonly shard: Shard,
    private readonly coordinator: Pool,
    private readonly cache: AccountCache,
    private readonly events: EventEmitter<WriterEvents>,
  ) {}

  get depth(): number {
    return this.unanswered;
  }

  submit(accountId: string, submission: Submission): Promise<Outcome> {
    // An opening owns no lock yet, so it need not queue behind anything.
    const key = isOpening(submission) ? Symbol() : accountId;
    let line = this.lines.get(key);
    if (this.unanswered >= CAPACITY || (line && line.waiting.length >= CAPACITY / 2)) {
      this.events.emit('answered', submission.command.type, 'unavailable');
      return Promise.resolve(refuse('unavailable', 'Too many commands are waiting. Try again shortly'));
    }
    if (!line) {
      line = new Line(key, accountId);
      this.lines.set(key, line);
      this.ready.add(line);
      this.dispatchSoon();
    }
    this.unanswered += 1;
    const { waiting } = line;
    const { command, origin, sender, quoted, profile, optional } = submission;
    return new Promise((answer) =>
      waiting.push({
        command,
        origin,
        sender,
        quoted,
        profile,
        optional,
        deadline: this.ticks + MAX_WAIT_TICKS,
        answer,
      }),
    );
  }

  tick(): void {
    this.ticks += 1;
    for (const line of this.lines.values()) this.refuseAll(line.takeOverdue(this.ticks), BUSY);
  }

  /** After the event loop has read every socket that is ready, so that their commands share a transaction. */
  private dispatchSoon(): void {
    if (this.dispatchDue) return;
    this.dispatchDue = true;
    setImmediate(() => {
      this.dispatchDue = false;
      const isWorthIt = [...this.groups].every(({ overlapFrom }) => this.ready.size >= overlapFrom);
      if (this.groups.size < GROUP_LANES && isWorthIt) void this.runGroup();
      for (const line of this.aside) if (this.sidesRunning < SIDE_LANES) void this.runAside(line);
    });
  }

  private async runGroup(): Promise<void> {
    const group: Taken[] = [];
    let room = GROUP_SIZE;
    for (const line of this.ready) {
      if (room === 0) break;
      this.ready.delete(line);
      const submissions = line.take(room);
      if (submissions.length === 0) this.requeue(line);
      else group.push({ line, accountId: line.accountId, submissions });
      room -= submissions.length;
    }
    if (group.length === 0) return;

    const running: Running = { overlapFrom: group.length / 2 };
    const timer = setTimeout(() => {
      running.overlapFrom = 0;
      this.dispatchSoon();
    }, SLOW_GROUP_MS);
    this.groups.add(running);
    if (this.ready.size > 0) this.dispatchSoon();
    await this.commit(group, false);
    clearTimeout(timer);
    this.groups.delete(running);
    this.dispatchSoon();
  }

  private async runAside(line: Line): Promise<void> {
    this.aside.delete(line);
    const submissions = line.take(line.suspects > 0 ? 1 : GROUP_SIZE);
    if (submissions.length === 0) return this.requeue(line);
    line.suspects = Math.max(0, line.suspects - 1);

    this.sidesRunning += 1;
    await this.commit([{ line, accountId: line.accountId, submissions }], true);
    this.sidesRunning -= 1;
    this.dispatchSoon();
  }

  private async commit(group: readonly Taken[], alone: boolean): Promise<void> {
    const started = performance.now();
    let results: TurnResult[];
    try {
      // Names are kept on the coordinator, which alone can commit them together with a worker's rows.
      const pool = group.some(writesProfile) ? this.coordinator : this.shard.node.writes;
      results = await commitGroup(pool, this.shard.key, this.cache, group, alone);
    } catch (error) {
      return this.recover(group, error, alone);
    }

    const answers: [Waiting, Outcome][] = [];
    group.forEach((taken, index) => {
      const result = results[index] ?? 'taken';
      if (result === 'taken') return this.stepAside(taken);
      if (result === 'behind') taken.line.putBack(taken.submissions);
      else taken.submissions.forEach((waiting, place) => answers.push([waiting, result[place] as Outcome]));
      this.requeue(taken.line);
    });
    if (answers.length > 0) this.events.emit('committed', answers.length, performance.now() - started);

    // The next transaction goes out first, so that PostgreSQL works while these answers are sent.
    this.dispatchSoon();
    setImmediate(() => answers.forEach(([waiting, outcome]) => this.answer(waiting, outcome)));
  }

  private recover(group: readonly Taken[], error: unknown, alone: boolean): void {
    const unavailable = error instanceof DatabaseUnavailable;
    if (unavailable) this.logger.warn(`A write failed, as the database is unavailable: ${error.message}`);

    for (const { line, submissions } of group) {
      if (unavailable) {
        // The commit may have happened, so only a caller with an idempotency key may retry. What waits behind is turned
        // away too, or it would overtake that retry.
        this.refuseAll([...submissions, ...line.take(Infinity)], refuse('unavailable', 'The database is unavailable'));
      } else if (alone && CONTENTION.has(sqlState(error) ?? '')) {
        line.putBack(submissions);
      } else if (alone && submissions.length === 1) {
        this.logger.error(
          `A ${submissions[0]?.command.type} command failed on account ${line.accountId}`,
          stackOf(error),
        );
        this.refuseAll(submissions, refuse('internal_error', 'The command failed, and wrote nothing'));
      } else {
        line.putBack(submissions);
        line.suspects = submissions.length;
      }
      this.requeue(line);
    }
  }

  private stepAside({ line, submissions }: Taken): void {
    this.refuseAll(
      submissions.filter(({ optional }) => optional),
      BUSY,
    );
    line.putBack(submissions.filter(({ optional }) => !optional));
    if (line.waiting.length === 0) this.requeue(line);
    else if (this.aside.size + this.sidesRunning < SIDE_LANES) this.aside.add(line);
    else setTimeout(() => this.requeue(line), RETRY_MS);
  }

  private requeue(line: Line): void {
    this.refuseAll(line.takeOverdue(this.ticks), BUSY);
    if (line.waiting.length === 0) return void this.lines.delete(line.key);
    (line.suspects > 0 ? this.aside : this.ready).add(line);
    this.dispatchSoon();
  }

  private refuseAll(all: readonly Waiting[], refusal: Refusal): void {
    for (const waiting of all) this.answer(waiting, refusal);
  }

  private answer({ command, answer }: Waiting, outcome: Outcome): void {
    this.unanswered -= 1;
    answer(outcome);
    this.events.emit(
      'answered',
      command.type,
      isRefusal(outcome) ? outcome.code : outcome.replayed ? 'replayed' : 'accepted',
    );
  }
}

function stackOf(error: unknown): string | undefined {
  return error instanceof Error ? error.stack : String(error);
}
