import type { Client } from 'pg';
import { type EntityManager, QueryFailedError, TypeORMError } from 'typeorm';
import { Connections, type ConnectionsOptions } from './connections';
import { Lease } from './lease';
import type { Sql, Statement } from './sql';

export interface TransactionOptions {
  /** For the whole transaction, not each statement. */
  timeoutMs?: number;
  /** For each lock; past it the statement fails with SQLSTATE 55P03. */
  lockTimeoutMs?: number;
  isolation?: 'READ COMMITTED' | 'REPEATABLE READ';
  readOnly?: boolean;
}

export interface PoolOptions extends ConnectionsOptions {
  timeoutMs: number;
}

/** Lets PostgreSQL's own timeout strike first, which also stops the work on its side. */
const GRACE_MS = 500;
/** The most that a timer and PostgreSQL's settings can hold: 24 days. */
const MAX_TIMEOUT_MS = 2 ** 31 - 1 - GRACE_MS;

// The SELECT also fails in an aborted transaction, where a bare COMMIT would roll back and report success.
const COMMIT = `SELECT set_config('synchronous_commit', 'on', true) WHERE current_setting('synchronous_commit') = 'off'; COMMIT`;

/** Connections that depend on no session state, so they work behind PgBouncer in transaction mode. */
export class Pool implements Sql {
  private readonly connections: Connections;
  private readonly timeoutMs: number;

  constructor(options: PoolOptions) {
    this.connections = new Connections(options);
    this.timeoutMs = options.timeoutMs;
  }

  query<Row>(text: string, parameters?: readonly unknown[]): Promise<Row[]> {
    return this.withLease(this.timeoutMs, (lease) => lease.query<Row>(text, parameters));
  }

  transaction<T>(work: (tx: Sql) => Promise<T>, options: TransactionOptions = {}): Promise<T> {
    return this.transact(options, async (lease, beginning) => {
      await lease.query(beginning);
      const result = await work(lease);
      await lease.query(COMMIT);
      return result;
    });
  }

  /**
   * A transaction in two round trips. The statements that `work` starts at once, which must not write, leave with the
   * BEGIN. The one that it returns leaves with the COMMIT and is prepared, so its plan must not depend on the data.
   */
  pipelined<T>(
    work: (tx: Sql) => Promise<[result: T, last?: Statement]>,
    options: TransactionOptions = {},
  ): Promise<T> {
    return this.transact(options, async (lease, beginning) => {
      await lease.detectPooler();
      const [, [result, last]] = await lease.together(() =>
        Promise.all([lease.query(beginning).catch(() => lease.drop('a transaction could not begin')), work(lease)]),
      );
      await lease.together(() => Promise.all([last && lease.prepared(last), lease.query(COMMIT)]));
      return result;
    });
  }

  /** For TypeORM entities. The work is not a transaction unless it starts one with `manager.transaction`. */
  manager<T>(work: (manager: EntityManager) => Promise<T>): Promise<T> {
    return this.withLease(this.timeoutMs, async (lease) => {
      try {
        return await work(lease.runner.manager);
      } catch (error) {
        if (error instanceof QueryFailedError) throw lease.failure(error.driverError);
        throw error instanceof TypeORMError && lease.runner.isReleased ? lease.ended() : error;
      } finally {
        if (lease.runner.isTransactionActive) lease.drop('a transaction was left open');
      }
    });
  }

  close(): Promise<void> {
    return this.connections.close();
  }

  private transact<T>(options: TransactionOptions, run: (lease: Lease, beginning: string) => Promise<T>): Promise<T> {
    const timeoutMs = options.timeoutMs ?? this.timeoutMs;
    return this.withLease(timeoutMs, async (lease) => {
      try {
        return await run(lease, begin(timeoutMs, options));
      } catch (error) {
        await lease.query('ROLLBACK').catch(() => lease.drop('the rollback failed'));
        throw error;
      }
    });
  }

  private async withLease<T>(timeoutMs: number, work: (lease: Lease) => Promise<T>): Promise<T> {
    const runner = await this.connections.acquire();
    const lease = new Lease(runner, (await runner.connect()) as Client);
    const deadline = setTimeout(() => lease.drop(`no answer within ${timeoutMs} ms`), bounded(timeoutMs) + GRACE_MS);
    try {
      return await work(lease);
    } finally {
      clearTimeout(deadline);
      await runner.release();
    }
  }
}

function begin(timeoutMs: number, { lockTimeoutMs, isolation, readOnly }: TransactionOptions): string {
  return `BEGIN ISOLATION LEVEL ${isolation ?? 'READ COMMITTED'}${readOnly ? ' READ ONLY' : ''};
    SET LOCAL statement_timeout = ${bounded(timeoutMs)};
    SET LOCAL lock_timeout = ${lockTimeoutMs === undefined ? 0 : bounded(lockTimeoutMs)};
    SET LOCAL idle_in_transaction_session_timeout = ${bounded(timeoutMs)};
    SET LOCAL jit = off;
    SET LOCAL timezone = 'UTC'`;
}

function bounded(milliseconds: number): number {
  return Math.min(Math.max(Math.ceil(milliseconds), 1), MAX_TIMEOUT_MS);
}
