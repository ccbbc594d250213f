import { ONLY_SHARD, type Sql } from '@app/database';
import { ledgerComparison, type LedgerTable } from './compare';

/** Writers take lanes from 0 up, so nothing written since the snapshot can conflict with a row in this one. */
const REPAIR_LANE = -1;

/**
 * Brings a ledger-wide table in line with its shadow, and returns how many rows that took. Writers only ever add to
 * these sums, so what they were off by in the snapshot is what they are off by now, and nobody has to wait.
 */
export async function repairTotals(tx: Sql, schema: string, totals: LedgerTable): Promise<number> {
  const { table, key, add } = totals;
  const { stored, replayed } = ledgerComparison(schema, totals);
  const keys = key.join(', ');

  // Rows that no event accounts for are removed, since an offset would leave them in reports at zero.
  const strays = await tx.query<Record<string, string | null>>(
    `SELECT ${keys} FROM ${schema}.${table} EXCEPT SELECT ${keys} FROM pg_temp.${table}`,
  );
  const isStray = key.map(
    (column, place) => `(${column} = $${place + 1} OR (${column} IS NULL AND $${place + 1} IS NULL))`,
  );
  for (const stray of strays) {
    await tx.query(
      `DELETE FROM ${schema}.${table} WHERE ${isStray.join(' AND ')}`,
      key.map((column) => stray[column]),
    );
  }
  const offset = await tx.query(
    `INSERT INTO ${schema}.${table} AS old (${keys}, shard_key, lane, ${add.join(', ')})
     SELECT ${keys}, '${ONLY_SHARD}', ${REPAIR_LANE}, ${add.map((column) => `sum(sign * ${column})`).join(', ')}
     FROM (
       SELECT *, 1 AS sign FROM (${replayed}) AS replayed UNION ALL SELECT *, -1 FROM (${stored}) AS stored
     ) AS sides
     GROUP BY ${keys} HAVING count(*) = 1 OR ${add.map((column) => `sum(sign * ${column}) <> 0`).join(' OR ')}
     ON CONFLICT (${keys}, shard_key, lane) DO UPDATE SET ${add.map((column) => `${column} = old.${column} + excluded.${column}`).join(', ')}
     RETURNING lane`,
  );
  return strays.length + offset.length;
}
