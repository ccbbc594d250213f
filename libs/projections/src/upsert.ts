import { type BulkInsert, type Columns, Rows, SHARD_KEY } from '@app/database';

const COLUMN_TYPES = {
  text: 'text',
  uuid: 'uuid',
  time: 'timestamptz',
  integer: 'bigint',
  flag: 'boolean',
  names: 'jsonb',
} as const;

/** The columns that hold some of the domain's fields. */
export function columnsOf<F extends Readonly<Record<string, keyof typeof COLUMN_TYPES>>>(fields: F): Columns<F> {
  return Object.fromEntries(Object.entries(fields).map(([name, kind]) => [name, COLUMN_TYPES[kind]])) as Columns<F>;
}

export interface Table<Row> {
  readonly table: string;
  readonly columns: Columns<Row>;
  readonly key: readonly (keyof Row & string)[];
  /** What its unique index has after `key`, where that is not a plain column. */
  readonly keyExpression?: string;
  /** What a row that already exists does with a column of the new one. Other columns keep their values. */
  readonly replace?: readonly (keyof Row & string)[] | 'all';
  readonly add?: readonly (keyof Row & string)[];
  /** These keep the greater value. */
  readonly raise?: readonly (keyof Row & string)[];
  /** Further assignments, and a condition, in terms of `old` and `excluded`. */
  readonly set?: string;
  readonly where?: string;
  /** For totals over all accounts: the rows go to a lane of their shard that no other transaction is using. */
  readonly inLanes?: boolean;
}

/** Every read model is written by an upsert, which leaves the planner no index to choose wrongly. */
export function upsert<Row>(definition: Table<Row>): (rows: readonly Row[]) => BulkInsert {
  const { table, columns, key, keyExpression, replace = [], add = [], raise = [], set, where, inLanes } = definition;
  const names = Object.keys(columns) as (keyof Row & string)[];
  const replaced = replace === 'all' ? names.filter((name) => ![...key, ...raise].includes(name)) : replace;
  const assignments = [
    ...replaced.map((name) => `${name} = excluded.${name}`),
    ...add.map((name) => `${name} = old.${name} + excluded.${name}`),
    ...raise.map((name) => `${name} = greatest(old.${name}, excluded.${name})`),
    ...(set ? [set] : []),
  ];
  const [lane, freeLane] = inLanes ? [', shard_key, lane', `, ${SHARD_KEY}, (SELECT free_lane())`] : ['', ''];
  const insert = `INSERT INTO ${table} AS old (${names.join(', ')}${lane})`;
  const unique = [...key, ...(keyExpression ? [keyExpression] : [])];
  const conflict = `ON CONFLICT (${unique.join(', ')}${lane}) DO UPDATE SET ${assignments.join(', ')} ${where ? `WHERE ${where}` : ''}`;

  const clause = ({ select }: { select: string }): string =>
    `into_${table} AS (${insert} ${select}${freeLane} ${conflict})`;
  return (rows) => ({ rows: new Rows(columns, rows), clause });
}
