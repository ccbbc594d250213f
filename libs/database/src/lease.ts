import type { Client, QueryResult } from 'pg';
import type { QueryRunner } from 'typeorm';
import { DatabaseUnavailable, translate } from './errors';
import { detectPooler, preparedName } from './prepared';
import type { Sql, Statement } from './sql';

/** One connection, for as long as one piece of work has it. Raw SQL goes straight to the driver. */
export class Lease implements Sql {
  private droppedBecause: string | undefined;

  constructor(
    readonly runner: QueryRunner,
    private readonly client: Client,
  ) {}

  query<Row>(text: string, parameters?: readonly unknown[]): Promise<Row[]> {
    return this.send(text, parameters);
  }

  /** As `query`, but PostgreSQL keeps the plan where the connection allows. It needs `detectPooler` first. */
  prepared({ text, parameters }: Statement): Promise<unknown[]> {
    return this.send(text, parameters, preparedName(this.client, text));
  }

  detectPooler(): Promise<void> {
    return detectPooler(this.client).catch((error: unknown) => Promise.reject(this.failure(error)));
  }

  /** Statements that `send` starts leave in one packet. */
  together<T>(send: () => T): T {
    const { stream } = this.client.connection;
    stream.cork();
    try {
      return send();
    } finally {
      stream.uncork();
    }
  }

  private async send<Row>(text: string, parameters?: readonly unknown[], name?: string): Promise<Row[]> {
    // Once released, the connection may be in the middle of someone else's transaction.
    if (this.runner.isReleased) throw this.ended();
    try {
      const result = (await this.client.query(name ? { name, text } : text, parameters as unknown[])) as
        QueryResult | QueryResult[];
      return ((Array.isArray(result) ? result.at(-1) : result)?.rows ?? []) as Row[];
    } catch (error) {
      throw this.failure(error);
    }
  }

  failure(driverError: unknown): Error {
    if (this.droppedBecause) return this.ended();
    const error = translate(driverError);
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
    this.client.connection.stream.destroy();
    void this.runner.release();
  }
}
