import { type Columns, Rows } from './bulk';
import type { Sql } from './sql';

/** Given the conditions that a row is of the wanted account, and of its shard. It must put one on every table that it reads. */
type Lookup = (ofAccount: string, inShard: string) => string;

type Key = { readonly account_id: string };

const OF_ACCOUNT = 'account_id = wanted.account_id';

/**
 * Runs a look-up of at most `limit` rows for each key, in one round trip. `lookup` sees the key as `wanted`. The LIMIT
 * holds the planner to one index probe a key, whatever its statistics say. Keys of different shards lose their order.
 */
export async function perKey<Found>(
  sql: Sql,
  columns: Columns<Key> & Columns<Record<string, unknown>>,
  keys: readonly Key[],
  lookup: Lookup,
  limit = 1,
): Promise<Found[]> {
  if (keys.length === 0) return [];
  const run = (some: readonly Key[], parameters: unknown[], inShard: string): Promise<Found[]> =>
    sql.query(
      `SELECT found.* FROM (${new Rows<Key>(columns, some).bind(parameters, !sql.shards?.distributed).select}) AS wanted,
         LATERAL (${lookup(`${OF_ACCOUNT} AND ${inShard}`, inShard)} LIMIT ${limit}) AS found`,
      parameters,
    );
  if (!sql.shards?.distributed) return run(keys, [], 'true');

  const found = (await sql.shards.split(sql, keys)).map((some) => {
    const ids = [...new Set(some.map((key) => key.account_id))];
    return run(some, [ids, ids[0]], inOneShard('$1', '$2'));
  });
  return (await Promise.all(found)).flat();
}

/**
 * Given one shard's account ids and any one of them. Citus takes any SQL that it can tell is for one shard, and the OR
 * keeps PostgreSQL from probing an index with the whole list.
 */
export function inOneShard(ids: string, oneOfThem: string): string {
  return `(account_id = ANY (${ids}::uuid[]) OR account_id = ${oneOfThem}::uuid)`;
}

/** The account ids of each shard that has any. */
export async function byShard(sql: Sql, ids: readonly string[]): Promise<string[][]> {
  const keys = ids.map((account_id) => ({ account_id }));
  const parts = (await sql.shards?.split(sql, keys)) ?? [keys];
  return parts.filter((part) => part.length > 0).map((part) => part.map(({ account_id }) => account_id));
}
