export interface Sql {
  /** Always the rows, also for UPDATE and DELETE … RETURNING. Of several statements, the last one's. */
  query<Row>(text: string, parameters?: readonly unknown[]): Promise<Row[]>;
}

export interface Statement {
  readonly text: string;
  readonly parameters: readonly unknown[];
}
