import type { Sql } from '@app/database';

/** Rows at a time. Events with the largest metadata allowed make this some 50 MB, and ordinary ones half a megabyte. */
export const CHUNK = 500;

/** A query's rows in chunks, within a transaction. One is open at a time, and is read to its end or rolled back. */
export async function* chunksOf<Row>(
  tx: Sql,
  query: string,
  parameters: readonly unknown[] = [],
): AsyncGenerator<Row[]> {
  await tx.query(`DECLARE chunks NO SCROLL CURSOR FOR ${query}`, parameters);
  let rows: Row[];
  do {
    rows = await tx.query<Row>(`FETCH ${CHUNK} FROM chunks`);
    if (rows.length > 0) yield rows;
  } while (rows.length === CHUNK);
  await tx.query('CLOSE chunks');
}
