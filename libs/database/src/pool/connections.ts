import { setTimeout as sleep } from 'node:timers/promises';
import { Client, defaults, Pool, type PoolConfig } from 'pg';
import { AbstractLogger, DataSource, type DataSourceOptions, type QueryRunner } from 'typeorm';
import { type Address, parseAddress } from '../address/address';
import { DatabaseUnavailable, unavailable } from '../errors';
import type { Tls } from '../address/tls';
import { Transport } from './transport';
import { typeParsers } from './type-parsers';

// Otherwise a Date is sent in the process's zone, with the seconds of a historical offset cut off.
defaults.parseInputDatesAsUTC = true;

const CONNECT_TIMEOUT_MS = 5_000;
const CLOSE_TIMEOUT_MS = 3_000;
const MAX_WAITERS = 2_000;

export interface ConnectionsOptions extends Pick<DataSourceOptions, 'entities' | 'migrations'> {
  /** Shown in pg_stat_activity. */
  name: string;
  url: string;
  /** Where libpq's PG* variables are read. By default, the process's environment. */
  env?: NodeJS.ProcessEnv;
  size: number;
}

/** What a query runner's `connect` gives. */
export type Connection = Client & { readonly transport: Transport };

/** Even with logging off, TypeORM prints a failed migration to standard output. Callers report errors themselves. */
class SilentLogger extends AbstractLogger {
  protected override writeLog(): void {}
}

/** A TypeORM data source that connects on first use, and never makes anyone wait without a bound. */
export class Connections {
  readonly address: Address;
  private readonly sockets = new Set<Transport>();
  private pool: Pool | undefined;
  private source: Promise<DataSource> | undefined;
  private waiters = 0;
  private closed = false;

  constructor(private readonly options: ConnectionsOptions) {
    this.address = parseAddress(options.url, options.env);
  }

  /** A connected query runner, which the caller must release. */
  async acquire(): Promise<QueryRunner> {
    if (this.closed) throw new DatabaseUnavailable('the service is shutting down');
    if (this.waiters >= MAX_WAITERS) throw new DatabaseUnavailable('too many requests are waiting for a connection');

    this.waiters++;
    try {
      const runner = (await (this.source ??= this.open())).createQueryRunner();
      await runner.connect();
      return runner;
    } catch (error) {
      // With no connection left the server may have been replaced, so the next caller settles TLS afresh.
      if (this.sockets.size === 0) this.source = undefined;
      throw unavailable(error);
    } finally {
      this.waiters--;
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    const source = await this.source?.catch(() => undefined);
    this.source = undefined;
    // Unlike DataSource.destroy, ending the pool itself lets running transactions finish.
    if (source) await Promise.race([this.pool?.end(), sleep(CLOSE_TIMEOUT_MS, undefined, { ref: false })]);
    this.cutSockets();
  }

  private async open(): Promise<DataSource> {
    const failures: string[] = [];
    for (const tls of this.address.tls) {
      const source = this.dataSource(tls);
      let timedOut = false;
      const deadline = setTimeout(() => {
        timedOut = true;
        this.cutSockets();
      }, CONNECT_TIMEOUT_MS);
      try {
        return await source.initialize();
      } catch (error) {
        this.cutSockets();
        failures.push(timedOut ? `no answer within ${CONNECT_TIMEOUT_MS} ms` : unavailable(error).message);
        if (timedOut) break;
      } finally {
        clearTimeout(deadline);
      }
    }
    // A server without TLS is no news if the plain attempt then failed for a reason of its own.
    const causes = failures.filter((failure) => failures.length === 1 || !failure.includes('not support SSL'));
    throw new DatabaseUnavailable([...new Set(causes)].join('; '));
  }

  private dataSource(tls: Tls): DataSource {
    const { size, entities, migrations } = this.options;
    const keep = (pool: Pool): void => void (this.pool = pool);
    class KeptPool extends Pool {
      constructor(config: PoolConfig) {
        super(config);
        keep(this);
      }
    }
    const extra: PoolConfig = {
      Client: this.clientOver(tls),
      max: size,
      connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
      idleTimeoutMillis: 60_000,
    };
    return new DataSource({
      type: 'postgres',
      driver: { Pool: KeptPool },
      entities,
      migrations,
      extra,
      logger: new SilentLogger(),
      installExtensions: false,
      // The pool has already dropped the idle connection that broke; an outage shows in the next query.
      poolErrorHandler: () => undefined,
    });
  }

  private clientOver(tls: Tls): new () => Connection {
    const { address, sockets, options } = this;
    return class extends Client {
      readonly transport: Transport;

      constructor() {
        const transport = new Transport(address, tls);
        super({
          ...address.client,
          // Ours comes first, because PostgreSQL cuts a long name short and `distribute` finds servers by it.
          application_name: `credit-ledger ${options.name} ${address.client.application_name ?? ''}`.trim(),
          enableChannelBinding: tls !== false && address.auth.channelBinding !== 'disable',
          types: typeParsers,
          pipeline: true,
          stream: () => transport,
        });
        this.transport = transport;
        sockets.add(transport.once('close', () => sockets.delete(transport)));
      }
    };
  }

  private cutSockets(): void {
    for (const socket of this.sockets) socket.destroy();
    this.sockets.clear();
  }
}
