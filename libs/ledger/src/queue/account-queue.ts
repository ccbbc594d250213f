import type { Outcome, Submission } from '../write/submission';

export interface Waiting {
  readonly submission: Submission;
  /** In the queue's ticks. A command that no transaction has taken by then is turned away. */
  readonly deadline: number;
  readonly answer: (outcome: Outcome) => void;
}

/** One account's commands, in order of arrival. They are in one transaction at most, so they apply in that order. */
export class AccountQueue {
  waiting: Waiting[] = [];
  /** How many at the front were in a transaction that failed, and now go one at a time to find the cause. */
  suspects = 0;

  constructor(
    readonly key: string | symbol,
    readonly accountId: string,
    public isLarge: boolean,
  ) {}

  get goesAlone(): boolean {
    return this.isLarge || this.suspects > 0;
  }

  take(most: number): Waiting[] {
    return this.waiting.splice(0, most);
  }

  putBack(taken: readonly Waiting[]): void {
    if (taken.length > 0) this.waiting = [...taken, ...this.waiting];
  }

  takeOverdue(now: number): Waiting[] {
    const firstInTime = this.waiting.findIndex(({ deadline }) => deadline > now);
    const overdue = this.take(firstInTime === -1 ? Infinity : firstInTime);
    this.suspects = Math.max(0, this.suspects - overdue.length);
    return overdue;
  }
}
