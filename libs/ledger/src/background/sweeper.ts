import { Database } from '@app/database';
import { type Instant, isRefusal, refuse } from '@app/domain';
import { type DueAccount, readDue } from '@app/projections';
import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { Clock } from '../clock/clock';
import { BUSY } from '../queue/write-queue';
import { Refused } from '../refused';
import { CATCH_UP } from '../wallets/current-wallets';
import { Writer } from '../write/writer';
import { Loop } from './loop';

const PAUSE_MS = 500;
/** So few are queued at a time that a request never waits behind more than one small transaction of the sweep's. */
const ACCOUNTS_A_ROUND = 100;
const MAX_FINISH_MS = 10_000;

/** Catches up idle accounts, so that views across accounts follow. No account's own correctness depends on it. */
@Injectable()
export class Sweeper implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly loop = new Loop(Sweeper.name, PAUSE_MS, () => this.round());
  /** How far this pass has come. An account that was taken, by another replica's sweep perhaps, waits for the next. */
  private reached: DueAccount | undefined;

  constructor(
    private readonly database: Database,
    private readonly clock: Clock,
    private readonly writer: Writer,
  ) {}

  onApplicationBootstrap(): void {
    this.loop.start();
  }

  onModuleDestroy(): Promise<void> {
    return this.loop.stop();
  }

  /** For a report that must include everything due by then. If that takes too long it is refused as unavailable. */
  async finish(by: Instant): Promise<void> {
    const deadline = performance.now() + MAX_FINISH_MS;
    for (;;) {
      const due = await readDue(this.database.background, by, undefined, ACCOUNTS_A_ROUND);
      if (due.length === 0) return;
      if (performance.now() > deadline) {
        throw new Refused(refuse('unavailable', 'Expiries and refills are still being written. Try again shortly'));
      }
      const outcomes = await Promise.all(due.map(({ account_id }) => this.writer.submit(account_id, CATCH_UP)));
      for (const [index, outcome] of outcomes.entries()) {
        if (!isRefusal(outcome) || outcome === BUSY) continue;
        const detail = `The report needs what is due on account ${due[index]?.account_id}. ${outcome.detail}`;
        throw new Refused({ ...outcome, detail });
      }
    }
  }

  /** How long, by the ledger's clock, the longest overdue account has waited. */
  async lagSeconds(): Promise<number> {
    const now = await this.clock.now();
    const [oldest] = await readDue(this.database.background, now, undefined, 1);
    return oldest ? (Date.parse(now) - Date.parse(oldest.due_at)) / 1000 : 0;
  }

  private async round(): Promise<boolean> {
    const due = await readDue(this.database.background, await this.clock.now(), this.reached, ACCOUNTS_A_ROUND);
    await Promise.all(due.map(({ account_id }) => this.writer.submit(account_id, { ...CATCH_UP, optional: true })));
    this.reached = due.length === ACCOUNTS_A_ROUND ? due.at(-1) : undefined;
    return this.reached !== undefined;
  }
}
