import type { Sql } from '@app/database';
import type { Price } from '@app/domain';

/** Those that exist of the versions that `priceNamedBy` has these keys for. */
export async function readPrices(sql: Sql, keys: readonly string[]): Promise<Map<string, Price>> {
  const prices = await sql.query<Price & { key: string }>(
    `SELECT key, price.* FROM unnest($1::text[]) AS key, LATERAL (
       SELECT name, version, rates, tiers, markup_percent FROM price_versions
       WHERE name = substr(key, strpos(key, ':') + 1) AND version = coalesce(nullif(split_part(key, ':', 1), '')::bigint, version)
       ORDER BY version DESC LIMIT 1
     ) AS price`,
    [keys],
  );
  return new Map(prices.map(({ key, ...price }) => [key, price]));
}
