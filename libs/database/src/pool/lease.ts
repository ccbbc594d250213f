import type { QueryResult } from 'pg';
import type { QueryRunner } from 'typeorm';
import { DatabaseUnavailable, translate } from '../errors';
import type { Connection } from './connections';
import { lookUpName, preparedName } from './prepared';
import { inspect, objection, type Session, type Target } from './session';
import type { Splitter, Sql, Statement } from '../statements/sql';

/** PostgreSQL and Citus only warn of these, and then report success. They go by the routine that warns. */
const DOUBTFUL_COMMITS = new Map<string | undefined, string>([
  ['SyncRepWaitForLSN', 'a commit may not have reached the synchronous standby'],
  ['FinishRemoteTransactionCommit', 'a commit may not have reached every node'],
]);

const sessions = new WeakMap<Connection, Session>();

/** One connection, for as long as one piece of work has it. Raw SQL goes straight to the driver. */
export class Lease implements Sql {
  private droppedBecause: string | undefined;
  private isPreparing = false;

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

  /** Checks a connection before its first use. One that will not do is dropped, and the reason is returned. */
  async admit(): Promise<string | undefined> {
    if (sessions.has(this.client)) return undefined;
    const session = await inspect(this, this.client.transport.processId, this.target).catch((error: Error) =>
      this.fail(error.message),
    );
    const reason = objection(this.target, session);
    if (reason) {
      this.drop(reason);
      return reason;
    }
    await this.query('ROLLBACK');
    sessions.set(this.client, session);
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

  query<Row>(text: string, parameters?: readonly unknown[]): Promise<Row[]> {
    const isLookUp = this.isPreparing && !this.pooled;
    return this.send(text, parameters, isLookUp ? lookUpName(this.client, text) : undefined);
  }

  /** PostgreSQL keeps the plans of the queries that `start` sends at once, for a short while. */
  preparing<T>(start: () => T): T {
    this.isPreparing = true;
    try {
      return start();
    } finally {
      this.isPreparing = false;
    }
  }

  /** As `query`, but PostgreSQL keeps the plan where the connection allows. */
  prepared({ text, parameters }: Statement): Promise<unknown[]> {
    return this.send(text, parameters, this.pooled ? undefined : preparedName(text));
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

  private async send<Row>(text: string, parameters?: readonly unknown[], name?: string): Promise<Row[]> {
    // Once released, the connection may be in the middle of someone else's transaction.
    if (this.runner.isReleased) throw this.ended();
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
    return this.runner.release();
  }

  private fail(reason: string): never {
    this.drop(reason);
    throw this.ended();
  }
}
