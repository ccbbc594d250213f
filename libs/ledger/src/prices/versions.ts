import type { Sql } from '@app/database';
import type { Price } from '@app/domain';

/** The current version of each of these prices that exists. */
export async function readPrices(sql: Sql, names: readonly string[]): Promise<Map<string, Price>> {
  if (names.length === 0) return new Map();
  const prices = await sql.query<Price>(
    `SELECT price.* FROM unnest($1::text[]) AS wanted, LATERAL (
       SELECT name, version, rates FROM price_versions WHERE name = wanted ORDER BY version DESC LIMIT 1
     ) AS price`,
    [names],
  );
  return new Map(prices.map((price) => [price.name, price]));
}
