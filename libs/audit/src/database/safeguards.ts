import { askShards, type Sql } from '@app/database';
import { Fault, type Place, shown } from '../fault';

// What no hash covers, because no export shows it.

export const APPEND_ONLY_TABLES = ['events', 'positions', 'changes'];

/** In `pg_trigger.tgtype`: before a statement that deletes or updates, and one that truncates. */
const BEFORE_CHANGE = 2 | 8 | 16;
const TRUNCATE = 32;
const ONLY_RAISES = '^[[:space:]]*BEGIN[[:space:]]+RAISE EXCEPTION [^;]*;[[:space:]]*END[[:space:]]*$';

/** A guard is also off if it was narrowed, or if its function no longer refuses. */
const isGuarded = (table: string, name: string, type: number): string => `
  SELECT EXISTS (
    SELECT FROM pg_trigger JOIN pg_proc ON pg_proc.oid = tgfoid
    WHERE tgrelid = '${table}'::regclass AND tgname ~ '^${name}$' AND tgenabled IN ('A', 'O')
      AND tgtype = ${type} AND tgqual IS NULL AND tgattr = '' AND prosrc ~ '${ONLY_RAISES}'
  ) AS guarded`;

export async function checkGuards(tx: Sql): Promise<void> {
  const off = (table: string): Fault =>
    new Fault({}, `the append-only guard of the table ${table} is switched off, removed or altered`);
  for (const table of APPEND_ONLY_TABLES) {
    if (!(await tx.query<{ guarded: boolean }>(isGuarded(table, 'append_only', BEFORE_CHANGE | TRUNCATE)))[0]?.guarded)
      throw off(table);
  }
  const shards = await askShards(tx, 'events', isGuarded('%s', 'append_only_shard_[0-9]+', BEFORE_CHANGE));
  if (shards.includes('f')) throw off('events');
}

const finer = (column: string): string => `${column} <> date_trunc('milliseconds', ${column})`;

/** A hash has a time to the millisecond, but a query compares all of it, so the rest could move an entry unseen. */
export async function checkTimesAreWhole(tx: Sql): Promise<void> {
  const reason = 'it has a time finer than a millisecond, so it was altered';
  const [event] = await tx.query<Place>(
    `SELECT account_id, version FROM events WHERE ${['recorded_at', 'due_at', 'occurred_at'].map(finer).join(' OR ')}
     ORDER BY recorded_at LIMIT 1`,
  );
  if (event) throw new Fault(await withPosition(tx, event), reason);
  const [change] = await tx.query<Place>(
    `SELECT number AS change FROM changes WHERE ${finer('recorded_at')} ORDER BY number LIMIT 1`,
  );
  if (change) throw new Fault(change, reason);
}

/** Only a repeated payment leaves a key without an event. Any other such key would answer a command that never ran. */
export async function checkAliases(tx: Sql): Promise<void> {
  const [alias] = await tx.query<{ account_id: string; idempotency_key: string }>(
    `SELECT account_id, idempotency_key FROM idempotency_aliases AS alias
     WHERE NOT EXISTS (
       SELECT 1 FROM events WHERE account_id = alias.account_id AND version = alias.version AND type = 'topup'
         AND coalesce(details ->> 'stripe_invoice_id', details ->> 'payment_id') IS NOT NULL
     ) OR EXISTS (
       SELECT 1 FROM events WHERE account_id = alias.account_id
         AND idempotency_key = alias.idempotency_key AND idempotency_space = alias.idempotency_space
     )
     ORDER BY 1, 2 LIMIT 1`,
  );
  if (!alias) return;
  throw new Fault(
    { account_id: alias.account_id },
    `idempotency_aliases keeps the key ${shown(alias.idempotency_key)}, which is not that of a repeated top-up with an invoice or a payment id`,
  );
}

export async function withPosition(tx: Sql, { account_id, version }: Place): Promise<Place> {
  const [sealed] = await tx.query<Place>('SELECT position FROM positions WHERE account_id = $1 AND version = $2', [
    account_id,
    version,
  ]);
  return { ...sealed, account_id, version };
}
