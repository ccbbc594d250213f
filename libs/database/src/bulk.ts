import type { Sql, Statement } from './sql';

type Spelling = (value: never) => string;

// None of these can hold a character that means something in an array.
const plain = (value: string | number | bigint | boolean): string => `${value}`;
const quoted = (text: string): string => `"${text.replace(/["\\]/g, '\\$&')}"`;
// JSON has no raw control characters, so quoting it once more escapes just what an array needs escaped.
const json = (value: unknown): string => JSON.stringify(JSON.stringify(value));

/** How a value of each type is written in an array. A `bytea` is given in hex. */
const SPELLINGS = {
  bigint: plain,
  boolean: plain,
  date: plain,
  numeric: plain,
  timestamptz: plain,
  uuid: plain,
  bytea: (hex: string) => `\\\\x${hex}`,
  text: quoted,
  json,
  jsonb: json,
  'numeric[]': (values: readonly bigint[]) => `"{${values.join()}}"`,
} satisfies Record<string, Spelling>;

export type Columns<Row> = { readonly [Name in keyof Row]-?: keyof typeof SPELLINGS };

/**
 * Rows on their way to PostgreSQL, as one array for each column. It reads those four times as fast as it reads rows in
 * JSON, and the statement is the same for any number of rows.
 */
export class Rows<Row> {
  constructor(
    private readonly columns: Columns<Row>,
    private readonly rows: readonly Row[],
  ) {}

  get isEmpty(): boolean {
    return this.rows.length === 0;
  }

  /** A SELECT of the rows, in order. It adds the parameters that it needs. */
  select(parameters: unknown[]): string {
    const outputs: string[] = [];
    for (const name in this.columns) {
      const type = this.columns[name];
      const place = parameters.push(this.array(name, SPELLINGS[type]));
      // An array cannot hold arrays that may be null, so those travel as text.
      const values = type === 'numeric[]' ? `unnest($${place}::text[])::${type}` : `unnest($${place}::${type}[])`;
      outputs.push(`${values} AS ${name}`);
    }
    return `SELECT ${outputs.join(', ')}`;
  }

  private array(name: keyof Row, spell: Spelling): string {
    return `{${this.rows.map((row) => (row[name] == null ? 'NULL' : spell(row[name] as never))).join()}}`;
  }
}

type AnyRows = Pick<Rows<never>, 'isEmpty' | 'select'>;

export interface BulkInsert {
  readonly rows: AnyRows;
  /** One or more named clauses of a WITH, given the SELECT of the rows. */
  readonly clause: (rows: string) => string;
}

/** One statement that writes to many tables, or none if there are no rows. */
export function insertion(inserts: readonly BulkInsert[]): Statement | undefined {
  const parameters: unknown[] = [];
  const clauses = inserts
    .filter(({ rows }) => !rows.isEmpty)
    .map(({ rows, clause }) => clause(rows.select(parameters)));
  return clauses.length > 0 ? { text: `WITH ${clauses.join(',\n')} SELECT`, parameters } : undefined;
}

export async function insertAll(sql: Sql, inserts: readonly BulkInsert[]): Promise<void> {
  const statement = insertion(inserts);
  if (statement) await sql.query(statement.text, statement.parameters);
}

/**
 * Runs a look-up of at most one row for each key, in one round trip. `lookup` sees the key as `wanted`. The LIMIT holds
 * the planner to one index probe a key, whatever its statistics say.
 */
export async function perKey<Found>(sql: Sql, keys: AnyRows, lookup: string): Promise<Found[]> {
  if (keys.isEmpty) return [];
  const parameters: unknown[] = [];
  return sql.query(
    `SELECT found.* FROM (${keys.select(parameters)}) AS wanted, LATERAL (${lookup} LIMIT 1) AS found`,
    parameters,
  );
}
