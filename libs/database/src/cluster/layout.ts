import type { Sql } from '../statements/sql';

/** Every worker has a copy of these, because a writer reads them. */
const ON_EVERY_NODE = ['ledger', 'plan_versions', 'price_versions'];
/** These stay on the coordinator. Citus must know of them, to commit them together with a worker's rows. */
const WITH_WORKERS = ['accounts', 'checkpoint'];

/** One connection to each worker, so that any mix of changes can be one transaction. PostgreSQL alone ignores these. */
export const FOR_CHANGING_TABLES = `
  SET LOCAL citus.multi_shard_modify_mode = 'sequential';
  SET LOCAL citus.enable_unsafe_triggers = on;
  SET LOCAL citus.max_intermediate_result_size = -1`;

interface Table {
  readonly name: string;
  /** What it is distributed by, if it is to be. */
  readonly key: string | null;
  readonly has_primary_key: boolean;
}

/**
 * The ledger's tables that Citus does not know of, `wallets` first. One is distributed if a unique key of it begins with
 * account_id or has a shard_key, so a later migration need not know of clusters.
 */
const UNPLACED = `
  SELECT relname AS name, (
      SELECT min(attname::text) FROM pg_index JOIN pg_attribute ON attrelid = indrelid AND attnum = ANY (indkey)
      WHERE indrelid = pg_class.oid AND indisunique
        AND (attname = 'shard_key' OR (attname = 'account_id' AND attnum = indkey[0]))
    ) AS key, EXISTS (SELECT FROM pg_index WHERE indrelid = pg_class.oid AND indisprimary) AS has_primary_key
  FROM pg_class JOIN schema_objects ON name = relname
  WHERE relkind = 'r' AND relnamespace = (SELECT oid FROM pg_namespace WHERE nspname = current_schema())
    AND pg_class.oid NOT IN (SELECT logicalrelid FROM pg_dist_partition)
  ORDER BY relname <> 'wallets', relname`;

export type OnTable = (name: string, done: number, total: number) => void;

/** Puts each table where it belongs, with its rows, unless it is there already. `shards` is for the first time. */
export async function layOut(tx: Sql, shards?: number, onTable?: OnTable): Promise<void> {
  const tables = (await tx.query<Table>(UNPLACED)).filter(
    ({ name, key }) => key !== null || [...ON_EVERY_NODE, ...WITH_WORKERS].includes(name),
  );
  for (const [done, table] of tables.entries()) {
    onTable?.(table.name, done, tables.length);
    if (WITH_WORKERS.includes(table.name)) await tx.query('SELECT citus_add_local_table_to_metadata($1)', [table.name]);
    else await unguarded(tx, table.name, () => spread(tx, table, shards));
  }
  await tx.query(
    `SELECT create_distributed_function(pg_proc.oid::regprocedure) FROM pg_proc JOIN schema_objects ON name = proname
     WHERE pronamespace = (SELECT oid FROM pg_namespace WHERE nspname = current_schema())
       AND pg_proc.oid NOT IN (SELECT objid FROM pg_dist_object WHERE classid = 'pg_proc'::regclass)`,
  );
}

async function spread(tx: Sql, { name, key, has_primary_key }: Table, shards?: number): Promise<void> {
  // Without a key to know its rows by, a table could not be moved while it is written to.
  if (!has_primary_key) await tx.query(`ALTER TABLE "${name}" REPLICA IDENTITY FULL`);
  if (key === null) await tx.query('SELECT create_reference_table($1)', [name]);
  else if (name === 'wallets')
    await tx.query('SELECT create_distributed_table($1, $2, shard_count => $3)', [name, key, shards]);
  else await tx.query(`SELECT create_distributed_table($1, $2, colocate_with => 'wallets')`, [name, key]);
  await tx.query('SELECT truncate_local_data_after_distributing_table($1)', [name]);
}

/**
 * An append-only guard would refuse the clearing of the coordinator's old rows. Citus does not pass a trigger on
 * TRUNCATE to the shards, so they get a second guard without it.
 */
async function unguarded(tx: Sql, table: string, work: () => Promise<void>): Promise<void> {
  const [guard] = await tx.query<{ definition: string }>(
    `SELECT pg_get_triggerdef(oid) AS definition FROM pg_trigger WHERE tgrelid = $1::regclass AND tgname = 'append_only'`,
    [table],
  );
  if (!guard) return work();
  await tx.query(`DROP TRIGGER append_only ON "${table}"`);
  await work();
  await tx.query(guard.definition);
  await tx.query(
    `CREATE TRIGGER append_only_shard BEFORE UPDATE OR DELETE ON "${table}" EXECUTE FUNCTION refuse_change()`,
  );
  for (const name of ['append_only', 'append_only_shard']) {
    await tx.query(`ALTER TABLE "${table}" ENABLE ALWAYS TRIGGER ${name}`);
  }
}
