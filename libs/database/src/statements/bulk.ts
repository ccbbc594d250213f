import { BIGINT, binaryArray, BYTEA, DATE, type Element, spelled, TEXT, TIMESTAMPTZ, UUID } from './binary-array';
import { ONLY_SHARD, type Sql, type Statement } from './sql';

/** These travel as text, and are cast when they arrive. */
const SPELLED = {
  boolean: spelled(String),
  numeric: spelled(String),
  json: spelled(JSON.stringify),
  jsonb: spelled(JSON.stringify),
  'numeric[]': spelled((values: readonly bigint[]) => `{${values.join()}}`),
};

/** A `bytea` is given in hex, as it is read. */
const ELEMENTS = {
  ...SPELLED,
  bigint: BIGINT,
  bytea: BYTEA,
  date: DATE,
  text: TEXT,
  timestamptz: TIMESTAMPTZ,
  uuid: UUID,
};

type Type = keyof typeof ELEMENTS;

export type Columns<Row> = { readonly [Name in keyof Row]-?: Type };

export interface BoundRows {
  /** A SELECT of the rows, in order. */
  readonly select: string;
  /** The parameter that holds each column. */
  readonly arrays: Readonly<Record<string, string>>;
}

/**
 * Rows on their way to PostgreSQL, as one binary array for each column. It has next to nothing to parse, and the
 * statement is the same for any number of rows.
 */
export class Rows<Row> {
  constructor(
    private readonly columns: Columns<Row>,
    private readonly rows: readonly Row[],
  ) {}

  get isEmpty(): boolean {
    return this.rows.length === 0;
  }

  /**
   * Adds the parameters that the rows need. `hideCount` is for a query whose plan suits any number of rows: a planner
   * that can count them finds a plan for a single row cheaper than the kept one, and so plans at every call.
   */
  bind(parameters: unknown[], hideCount = false): BoundRows {
    const outputs: string[] = [];
    const arrays: Record<string, string> = {};
    for (const name in this.columns) {
      const type: Type = this.columns[name];
      const isSpelled = type in SPELLED;
      const array = binaryArray(ELEMENTS[type] as Element<unknown>, this.rows, name);
      arrays[name] = `$${parameters.push(array)}::${isSpelled ? 'text' : type}[]`;
      const source = hideCount ? `(SELECT ${arrays[name]})` : arrays[name];
      outputs.push(`unnest(${source})${isSpelled ? `::${type}` : ''} AS ${name}`);
    }
    return { select: `SELECT ${outputs.join(', ')}`, arrays };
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
