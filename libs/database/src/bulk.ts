import { ONLY_SHARD, type Sql, type Statement } from './sql';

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

export interface BoundRows {
  /** A SELECT of the rows, in order. */
  readonly select: string;
  /** The parameter that holds each column. */
  readonly arrays: Readonly<Record<string, string>>;
}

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

  /** Adds the parameters that the rows need. */
  bind(parameters: unknown[]): BoundRows {
    const outputs: string[] = [];
    const arrays: Record<string, string> = {};
    for (const name in this.columns) {
      const type = this.columns[name];
      const place = parameters.push(this.array(name, SPELLINGS[type]));
      // An array cannot hold arrays that may be null, so those travel as text.
      arrays[name] = type === 'numeric[]' ? `$${place}::text[]` : `$${place}::${type}[]`;
      outputs.push(`unnest(${arrays[name]})${type === 'numeric[]' ? `::${type}` : ''} AS ${name}`);
    }
    return { select: `SELECT ${outputs.join(', ')}`, arrays };
  }

  private array(name: keyof Row, spell: Spelling): string {
    return `{${this.rows.map((row) => (row[name] == null ? 'NULL' : spell(row[name] as never))).join()}}`;
  }
}

export interface BulkInsert {
  readonly rows: Pick<Rows<never>, 'isEmpty' | 'bind'>;
  /** One or more named clauses of a WITH. */
  readonly clause: (rows: BoundRows) => string;
}

/** In a clause, the key of the shard that is being written. */
export const SHARD_KEY = '$1::uuid';

/** One statement that writes to many tables, or none if there are no rows. */
export function insertion(inserts: readonly BulkInsert[], shardKey = ONLY_SHARD): Statement | undefined {
  const parameters: unknown[] = [shardKey];
  const clauses = inserts.filter(({ rows }) => !rows.isEmpty).map(({ rows, clause }) => clause(rows.bind(parameters)));
  return clauses.length > 0 ? { text: `WITH ${clauses.join(',\n')} SELECT ${SHARD_KEY}`, parameters } : undefined;
}

export async function insertAll(sql: Sql, inserts: readonly BulkInsert[], shardKey?: string): Promise<void> {
  const statement = insertion(inserts, shardKey);
  if (statement) await sql.query(statement.text, statement.parameters);
}
