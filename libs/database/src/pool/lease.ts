import type { QueryResult } from 'pg';
import type { QueryRunner } from 'typeorm';
import { DatabaseUnavailable, translate } from '../errors';
import { type SessionSettings, setSession } from './begin';
import type { Connection } from './connections';
import { PreparedStatements } from './prepared';
import { inspect, objection, type Target } from './session';
import type { Splitter, Sql } from '../statements/sql';

/** PostgreSQL and Citus only warn of these, and then report success. They go by the routine that warns. */
const DOUBTFUL_COMMITS = new Map<string | undefined, string>([
  ['SyncRepWaitForLSN', 'a commit may not have reached the synchronous standby'],
  ['FinishRemoteTransactionCommit', 'a commit may not have reached every node'],
]);

/** The connections that have been checked. One through a pooler has no prepared statements. */
const sessions = new WeakMap<Connection, { pooled: boolean; statements?: PreparedStatements }>();

/** One connection, for as long as one piece of work has it. Raw SQL goes straight to the driver. */
export class Lease implements Sql {
  private droppedBecause: string | undefined;
  private statements: PreparedStatements | undefined;

  constructor(
    readonly runner: QueryRunner,
    private readonly client: Connection,
    private readonly target: Target,
    readonly shards?: Splitter,
  ) {
    client.on('notice', this.onNotice);
  }

  private readonly onNotice = ({ routine }: { routine?: string }): void => {
    const doubt = DOUBTFUL_COMMITS.get(routine);
    if (doubt) this.drop(doubt);
  };

  /** Behind a pooler each transaction may get another session, even on another server. */
  get pooled(): boolean {
    return sessions.get(this.client)?.pooled ?? true;
  }

  /** Checks and sets up a connection before its first use. One that will not do is dropped, and the reason is returned. */
  async admit(settings: SessionSettings): Promise<string | undefined> {
    if (sessions.has(this.client)) return undefined;
    const session = await inspect(this, this.client.transport.processId, this.target).catch((error: Error) =>
      this.fail(error.message),
    );
    const reason = objection(this.target, session);
    if (reason) {
      this.drop(reason);
      return reason;
    }
    const { pooled } = session;
    await this.query(pooled ? 'ROLLBACK' : `ROLLBACK; ${setSession(settings)}`);
    sessions.set(this.client, { pooled, statements: pooled ? undefined : new PreparedStatements() });
    return undefined;
  }

  /** Starts a transaction with these statements. A session of one's own cannot turn into a standby's; a pooler's can. */
  async begin(statements: string): Promise<void> {
    if (!this.pooled) return void (await this.query(statements));
    // Unlike a SELECT, SHOW does not take the transaction's snapshot.
    const [shown] = await this.query<{ in_hot_standby: string }>(`${statements}; SHOW in_hot_standby`);
    const reason = objection(this.target, { standby: shown?.in_hot_standby === 'on' });
    if (reason) this.fail(reason);
  }

  /** From here on, PostgreSQL keeps the plan of each query that has parameters, where the connection allows. */
  keepingPlans(): this {
    this.statements = sessions.get(this.client)?.statements;
    if (this.statements?.expirePlans()) this.query('DISCARD PLANS').catch((error: Error) => this.drop(error.message));
    return this;
  }

  /** Statements that `send` starts leave in one packet. */
  together<T>(send: () => T): T {
    this.client.transport.cork();
    try {
      return send();
    } finally {
      this.client.transport.uncork();
    }
  }

  async query<Row>(text: string, parameters?: readonly unknown[]): Promise<Row[]> {
    // Once released, the connection may be in the middle of someone else's transaction.
    if (this.runner.isReleased) throw this.ended();
    const name = parameters?.length ? this.statements?.nameOf(text) : undefined;
    try {
      const result = (await this.client.query(name ? { name, text } : text, parameters as unknown[])) as
        QueryResult | QueryResult[];
      // The answer may have come in the same packet as the reason not to trust it.
      if (this.droppedBecause) throw this.ended();
      return ((Array.isArray(result) ? result.at(-1) : result)?.rows ?? []) as Row[];
    } catch (error) {
      throw this.failure(error);
    }
  }

  failure(driverError: unknown): Error {
    if (this.droppedBecause) return this.ended();
    const error = translate(driverError, this.target.standby !== false);
    if (error instanceof DatabaseUnavailable) this.drop(error.message);
    return error;
  }

  ended(): DatabaseUnavailable {
    return new DatabaseUnavailable(this.droppedBecause ?? 'the connection was lost');
  }

  drop(reason: string): void {
    this.droppedBecause ??= reason;
    if (this.runner.isReleased) return;
    // `end` keeps the pool from reusing the client; it would wait for a hung server, so cut the socket as well.
    void this.client.end();
    this.client.transport.destroy();
    void this.runner.release();
  }

  release(): Promise<void> {
    this.client.off('notice', this.onNotice);
    if (this.statements?.areTooMany && !this.runner.isReleased) void this.client.end();
    return this.runner.release();
  }

  private fail(reason: string): never {
    this.drop(reason);
    throw this.ended();
  }
}
