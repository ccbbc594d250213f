import { perKey, Rows, type Sql } from '@app/database';
import type { Price } from '@app/domain';

/** The current version of each of these prices that exists. */
export async function readPrices(sql: Sql, names: readonly string[]): Promise<Map<string, Price>> {
  const prices = await perKey<Price>(
    sql,
    new Rows(
      { name: 'text' },
      names.map((name) => ({ name })),
    ),
    'SELECT name, version, rates FROM price_versions WHERE name = wanted.name ORDER BY version DESC',
  );
  return new Map(prices.map((price) => [price.name, price]));
}
