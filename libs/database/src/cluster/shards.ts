import { LRUCache } from 'lru-cache';
import type { Pool } from '../pool/pool';
import { ONLY_SHARD, type Sql, type Splitter } from '../statements/sql';
import { findShardKeys, nameOf, type Placement, readPlacements, readShardIds, type Worker } from './topology';

/** The connections to one PostgreSQL. */
export interface Node {
  readonly writes: Pool;
  readonly background: Pool;
}

/** Accounts that are stored together, so that one transaction on one node can write any number of them. */
export interface Shard {
  /** A UUID that falls into this shard. Rows that belong to the shard, and to no one account, are filed under it. */
  readonly key: string;
  /** Where it was last seen. A node that has lost it passes statements on, so a stale one is only slower. */
  node: Node;
}

const ACCOUNTS_KNOWN = 100_000;

/** Which shard has an account, and which node has a shard. Plain PostgreSQL is the case of one shard. */
export class Shards implements Splitter {
  private readonly only: Shard;
  private byId = new Map<number, Shard>();
  private readonly byAccount = new LRUCache<string, Shard>({ maxSize: ACCOUNTS_KNOWN, sizeCalculation: () => 1 });
  private readonly workers = new Map<string, Node>();
  private asking: { accountIds: string[]; answer: Promise<Shard[]> } | undefined;

  constructor(
    coordinator: Node,
    private readonly catalog: Sql,
    private readonly connect: (worker: Worker) => Node,
  ) {
    this.only = { key: ONLY_SHARD, node: coordinator };
  }

  get distributed(): boolean {
    return this.byId.size > 0;
  }

  get all(): Shard[] {
    return this.distributed ? [...this.byId.values()] : [this.only];
  }

  /** The account's shard, if no query is needed to tell. */
  known(accountId: string): Shard | undefined {
    return this.distributed ? this.byAccount.get(accountId) : this.only;
  }

  /** Calls that are made together share one query, and are answered in their order. */
  async find(accountId: string): Promise<Shard> {
    if (!this.asking) {
      const accountIds: string[] = [];
      const answer = Promise.resolve().then(() => {
        this.asking = undefined;
        return this.locate(this.catalog, accountIds);
      });
      this.asking = { accountIds, answer };
    }
    const place = this.asking.accountIds.push(accountId) - 1;
    return (await this.asking.answer)[place] as Shard;
  }

  async split<Row extends { readonly account_id: string }>(sql: Sql, rows: readonly Row[]): Promise<Row[][]> {
    const shards = await this.locate(
      sql,
      rows.map((row) => row.account_id),
    );
    const parts = new Map<Shard | undefined, Row[]>();
    for (const [place, row] of rows.entries()) {
      const part = parts.get(shards[place]);
      if (part) part.push(row);
      else parts.set(shards[place], [row]);
    }
    return [...parts.values()];
  }

  /** Follows shards that have moved, and workers that have come or gone. */
  async refresh(): Promise<void> {
    const placements = await readPlacements(this.catalog);
    if (placements.some(({ shard_id }) => !this.byId.has(shard_id))) await this.adopt(placements);
    for (const placement of placements) (this.byId.get(placement.shard_id) as Shard).node = this.nodeAt(placement);
    await this.closeWorkers(new Set(placements.map(nameOf)));
  }

  close(): Promise<void> {
    return this.closeWorkers(new Set());
  }

  private async adopt(placements: readonly Placement[]): Promise<void> {
    const keys = await findShardKeys(
      this.catalog,
      placements.map(({ shard_id }) => shard_id),
    );
    this.byId = new Map(
      placements.map((placed) => [
        placed.shard_id,
        { key: keys.get(placed.shard_id) ?? '', node: this.nodeAt(placed) },
      ]),
    );
    this.byAccount.clear();
  }

  private async locate(sql: Sql, accountIds: readonly string[]): Promise<Shard[]> {
    const found = new Map(accountIds.map((id) => [id, this.known(id)]));
    const unknown = [...found].flatMap(([id, shard]) => (shard ? [] : [id]));
    for (const [place, shardId] of (unknown.length > 0 ? await readShardIds(sql, unknown) : []).entries()) {
      const [id, shard] = [unknown[place] as string, this.byId.get(shardId)];
      if (!shard) throw new Error('The number of shards has changed under a running server');
      found.set(id, shard);
      this.byAccount.set(id, shard);
    }
    return accountIds.map((id) => found.get(id) as Shard);
  }

  private nodeAt(worker: Worker): Node {
    const node = this.workers.get(nameOf(worker)) ?? this.connect(worker);
    this.workers.set(nameOf(worker), node);
    return node;
  }

  private async closeWorkers(kept: ReadonlySet<string>): Promise<void> {
    const gone = [...this.workers].filter(([name]) => !kept.has(name));
    for (const [name] of gone) this.workers.delete(name);
    await Promise.all(gone.flatMap(([, { writes, background }]) => [writes.close(), background.close()]));
  }
}
