import type { Sql } from './pool';

export interface BulkInsert {
  /** The statement, given the placeholder that holds the rows as one JSON array. */
  readonly sql: (rows: string) => string;
  readonly rows: readonly unknown[];
}

/** Writes to many tables in one statement, and so in one round trip. */
export async function insertAll(sql: Sql, inserts: readonly BulkInsert[]): Promise<void> {
  const needed = inserts.filter(({ rows }) => rows.length > 0);
  if (needed.length === 0) return;
  const clauses = needed.map((insert, index) => `insert_${index} AS (${insert.sql(`$${index + 1}::json`)})`);
  await sql.query(
    `WITH ${clauses.join(',\n')} SELECT`,
    needed.map(({ rows }) => JSON.stringify(rows)),
  );
}

/**
 * Runs a look-up of at most one row for each key, in one round trip. `lookup` sees the key as `wanted`, with the given
 * columns. The LIMIT holds the planner to one index probe a key, whatever its statistics say.
 */
export function perKey<Row>(sql: Sql, keys: readonly object[], columns: string, lookup: string): Promise<Row[]> {
  if (keys.length === 0) return Promise.resolve([]);
  return sql.query<Row>(
    `SELECT found.* FROM json_to_recordset($1) AS wanted (${columns}), LATERAL (${lookup} LIMIT 1) AS found`,
    [JSON.stringify(keys)],
  );
}
