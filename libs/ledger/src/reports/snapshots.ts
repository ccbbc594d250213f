import { Database, type Sql } from '@app/database';
import { type Day, dayOf, refuse } from '@app/domain';
import { Injectable } from '@nestjs/common';
import pLimit from 'p-limit';
import { readNow } from '../clock/clock';
import { Refused } from '../refused';

const READ_ONLY = { isolation: 'REPEATABLE READ', readOnly: true } as const;

/** Of the connections that also serve key checks and balances. */
const CONNECTIONS_FOR_REPORTS = 3;
const MAX_WAITING = 500;
const MAX_WAIT_MS = 5_000;

/** Runs each report on one snapshot of the database, so that its rows and its totals agree. */
@Injectable()
export class Snapshots {
  private readonly inTurn = pLimit(CONNECTIONS_FOR_REPORTS);

  constructor(private readonly database: Database) {}

  /** Has every acknowledged write. Reports take turns here, so that they never hold all of the primary's readers. */
  async current<T>(report: (sql: Sql) => Promise<T>): Promise<T> {
    if (this.inTurn.pendingCount >= MAX_WAITING) throw busy();
    const deadline = performance.now() + MAX_WAIT_MS;
    return this.inTurn(() => {
      if (performance.now() > deadline) throw busy();
      return this.database.reads.transaction(report, READ_ONLY);
    });
  }

  /** For what spans accounts. It may be a standby's, and so a moment behind. */
  recent<T>(report: (sql: Sql) => Promise<T>): Promise<T> {
    return this.database.reports.transaction(report, READ_ONLY);
  }
}

/** By the snapshot's own clock, which none of its rows is far ahead of. */
export async function readToday(sql: Sql): Promise<Day> {
  return dayOf(await readNow(sql));
}

function busy(): Refused {
  return new Refused(refuse('unavailable', 'Too many reports are running. Try again shortly'));
}
