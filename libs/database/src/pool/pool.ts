import { UserError } from '@app/settings';
import type { EntityTarget, Repository } from 'typeorm';
import { begin, deadlineMs, type SessionSettings, settingsFor, type TransactionOptions } from './begin';
import { type Connection, Connections, type ConnectionsOptions } from './connections';
import { DatabaseUnavailable } from '../errors';
import { withRepository } from './entities';
import { Lease } from './lease';
import type { Target } from './session';
import type { Splitter, Sql, Statement } from '../statements/sql';

export interface PoolOptions extends ConnectionsOptions {
  timeoutMs: number;
  /** By default `writes`. Only `stale reads` are ever served by a standby. */
  serves?: keyof typeof TARGETS;
  /**
   * A statement that writes to PostgreSQL's log. A transaction that wrote nothing would not wait for the synchronous
   * standby, though its answer may rest on a commit that the standby lacks. With this, it waits too.
   */
  witness?: string;
  shards?: () => Splitter;
}

export type PoolAddress = Pick<PoolOptions, 'url' | 'env'>;

const TARGETS = {
  writes: { standby: false, commits: true },
  reads: { standby: false },
  'stale reads': {},
} satisfies Record<string, Target>;

/** After a new connection would not do, work fails at once for this long, so that it does not open one after another. */
const REFUSAL_MS = 100;

// The SELECT also fails in an aborted transaction, where a bare COMMIT would roll back and report success.
const COMMIT = `SELECT set_config('synchronous_commit', 'on', true) WHERE current_setting('synchronous_commit') = 'off'; COMMIT`;

/** A direct connection keeps its settings and plans. One through a pooler, such as PgBouncer, keeps nothing. */
export class Pool implements Sql {
  readonly size: number;
  private readonly connections: Connections;
  private readonly timeoutMs: number;
  private readonly settings: SessionSettings;
  private readonly target: Target;
  private readonly witnessedCommit: string;
  private refusal: { reason: string; until: number } | undefined;

  constructor(private readonly options: PoolOptions) {
    this.connections = new Connections(options);
    this.size = options.size;
    this.timeoutMs = options.timeoutMs;
    this.settings = settingsFor(options.timeoutMs);
    this.witnessedCommit = options.witness ? `${options.witness}; ${COMMIT}` : COMMIT;

    const [asked, needed]: [Target, Target] = [this.connections.address.target, TARGETS[options.serves ?? 'writes']];
    if (needed.standby === false && (asked.standby || asked.readOnly)) {
      throw new UserError('DATABASE_URL must lead to the primary, and its target_session_attrs rules that out.');
    }
    this.target = { ...asked, ...needed };
  }

  /** What another thread needs to reach the same database. */
  get address(): PoolAddress {
    return { url: this.options.url, env: this.options.env };
  }

  get shards(): Splitter | undefined {
    return this.options.shards?.();
  }

  query<Row>(text: string, parameters?: readonly unknown[]): Promise<Row[]> {
    return this.alone((lease) => lease.query<Row>(text, parameters));
  }

  /** For a look-up by key that is made all the time: its plan is kept, so must suit every value. */
  readonly prepared: Sql = {
    query: (text, parameters) => this.alone((lease) => lease.keepingPlans().query(text, parameters)),
  };

  transaction<T>(work: (tx: Sql) => Promise<T>, options: TransactionOptions = {}): Promise<T> {
    return this.transact(options, async (lease, beginning) => {
      const result = await (options.readOnly
        ? beginWith(lease, beginning, work)
        : lease.begin(beginning).then(() => work(lease)));
      await lease.query(options.readOnly ? COMMIT : this.witnessedCommit);
      return result;
    });
  }

  /**
   * A transaction in two round trips. The queries that `work` starts at once must not write, and the statement that it
   * returns leaves with the COMMIT. The plans of all its queries are kept, so each must suit every value.
   */
  pipelined<T>(
    work: (tx: Sql) => Promise<[result: T, last?: Statement]>,
    options: TransactionOptions = {},
  ): Promise<T> {
    return this.transact(options, async (lease, beginning) => {
      const [result, last] = await beginWith(lease.keepingPlans(), beginning, work);
      if (last) await lease.together(() => Promise.all([lease.query(last.text, last.parameters), lease.query(COMMIT)]));
      else await lease.query(this.witnessedCommit);
      return result;
    });
  }

  /** For reading a TypeORM entity. */
  read<E extends object, T>(entity: EntityTarget<E>, work: (repository: Repository<E>) => Promise<T>): Promise<T> {
    return this.alone((lease) => withRepository(lease, entity, work));
  }

  /** A transaction that changes a TypeORM entity. It must not start one of TypeORM's own, as `save` does. */
  change<E extends object, T>(
    entity: EntityTarget<E>,
    work: (repository: Repository<E>, tx: Sql) => Promise<T>,
  ): Promise<T> {
    return this.transaction((tx) => withRepository(tx as Lease, entity, (repository) => work(repository, tx)));
  }

  /** One more connection like these, for work that needs two at once. The caller closes it. */
  another(): Pool {
    return new Pool({ ...this.options, size: 1 });
  }

  close(): Promise<void> {
    return this.connections.close();
  }

  /** For work that needs no transaction. Behind a pooler it gets one, as only that ties it to the session checked. */
  private alone<T>(work: (lease: Lease) => Promise<T>): Promise<T> {
    return this.withLease(this.timeoutMs, (lease) => {
      if (!lease.pooled) return work(lease);
      return orRollBack(lease, async () => {
        const [, result] = await lease.together(() =>
          Promise.all([lease.begin(begin(this.timeoutMs, {})), work(lease)]),
        );
        await lease.query(COMMIT);
        return result;
      });
    });
  }

  private transact<T>(options: TransactionOptions, run: (lease: Lease, beginning: string) => Promise<T>): Promise<T> {
    const timeoutMs = options.timeoutMs ?? this.timeoutMs;
    return this.withLease(timeoutMs, (lease) => {
      const beginning = begin(timeoutMs, options, lease.pooled ? {} : this.settings);
      return orRollBack(lease, () => run(lease, beginning));
    });
  }

  private async withLease<T>(timeoutMs: number, work: (lease: Lease) => Promise<T>): Promise<T> {
    if (this.refusal && performance.now() < this.refusal.until) throw new DatabaseUnavailable(this.refusal.reason);
    const runner = await this.connections.acquire();
    const lease = new Lease(runner, (await runner.connect()) as Connection, this.target, this.shards);
    const deadline = setTimeout(() => lease.drop(`no answer within ${timeoutMs} ms`), deadlineMs(timeoutMs));
    try {
      const reason = await lease.admit(this.settings);
      if (!reason) return await work(lease);
      this.refusal = { reason, until: performance.now() + REFUSAL_MS };
      throw lease.ended();
    } finally {
      clearTimeout(deadline);
      await lease.release();
    }
  }
}

/** The statements that `work` starts at once leave with the BEGIN, so they must not write. */
async function beginWith<T>(lease: Lease, beginning: string, work: (tx: Sql) => Promise<T>): Promise<T> {
  const [, result] = await lease.together(() =>
    Promise.all([lease.begin(beginning).catch(() => lease.drop('a transaction could not begin')), work(lease)]),
  );
  return result;
}

async function orRollBack<T>(lease: Lease, run: () => Promise<T>): Promise<T> {
  try {
    return await run();
  } catch (error) {
    await lease.query('ROLLBACK').catch(() => lease.drop('the rollback failed'));
    throw error;
  }
}
