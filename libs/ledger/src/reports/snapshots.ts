import { Database, type Sql } from '@app/database';
import { type Day, dayOf } from '@app/domain';
import { Injectable } from '@nestjs/common';
import { readNow } from '../clock/clock';
import { ConcurrencyLimit } from '../fairness/concurrency-limit';

const READ_ONLY = { isolation: 'REPEATABLE READ', readOnly: true } as const;

const PATIENCE = { waiting: 500, waitMs: 5_000 };
const CROWDED = 'Too many reports are running';

/** Runs each report on one snapshot of the database, so that its rows and its totals agree. */
@Injectable()
export class Snapshots {
  /** Reports take turns, so that they never hold all of the connections that also serve key checks and balances. */
  private readonly all: ConcurrencyLimit;
  private readonly byAccount: ConcurrencyLimit;

  constructor(private readonly database: Database) {
    const half = Math.floor(database.reads.size / 2);
    this.all = new ConcurrencyLimit({ atOnce: Math.max(1, half), ...PATIENCE }, CROWDED);
    this.byAccount = new ConcurrencyLimit({ atOnce: Math.max(1, half - 1), ...PATIENCE }, CROWDED);
  }

  /** Has every acknowledged write. */
  current<T>(report: (sql: Sql) => Promise<T>): Promise<T> {
    return this.all.run('', () => this.database.reads.transaction(report, READ_ONLY));
  }

  /** As `current`, for a report on one account. However many those are, they leave a turn for the other accounts. */
  ofAccount<T>(accountId: string, report: (sql: Sql) => Promise<T>): Promise<T> {
    return this.byAccount.run(accountId, () => this.current(report));
  }

  /** For what spans accounts. It may be a standby's, and so a moment behind. */
  recent<T>(report: (sql: Sql) => Promise<T>): Promise<T> {
    return this.database.reports.transaction(report, READ_ONLY);
  }

  ofAccountOrAll<T>(accountId: string | undefined, report: (sql: Sql) => Promise<T>): Promise<T> {
    return accountId === undefined ? this.recent(report) : this.ofAccount(accountId, report);
  }
}

/** By the snapshot's own clock, which none of its rows is far ahead of. */
export async function readToday(sql: Sql): Promise<Day> {
  return dayOf(await readNow(sql));
}
