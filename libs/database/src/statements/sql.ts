export interface Sql {
  /** Always the rows, also for UPDATE and DELETE … RETURNING. Of several statements, the last one's. */
  query<Row>(text: string, parameters?: readonly unknown[]): Promise<Row[]>;
  readonly shards?: Splitter;
}

/** The key of the one shard that a ledger has until it is distributed. */
export const ONLY_SHARD = '00000000-0000-0000-0000-000000000000';

export interface Splitter {
  readonly distributed: boolean;
  /** The rows of each shard that has any, in their order. It asks `sql`, so that a transaction needs no second connection. */
  split<Row extends { readonly account_id: string }>(sql: Sql, rows: readonly Row[]): Promise<Row[][]>;
}

export interface Statement {
  readonly text: string;
  readonly parameters: readonly unknown[];
}
