import type { Sql } from '@app/database';
import { lockWallets } from '@app/projections';
import { accountComparisons, damagedAccounts } from './compare';
import { CHUNK } from './cursor';
import { restoreIdentities } from './repair-identities';
import { AccountsReplay } from './replay';
import { shadowReadModels } from './shadows';

/** A busy account is chased this often without its lock, to leave a short tail. */
const UNLOCKED_ROUNDS = 10;
const LOCK_TIMEOUT = '3s';

/** Something was written that the repair did not expect. It is rolled back, and may be tried again. */
export class Overtaken extends Error {}

/**
 * Replaces the rows of one shard's accounts with a replay's, in the caller's READ COMMITTED transaction, and returns those it did.
 * Unless told to wait, it leaves out accounts that a writer holds, so that one stuck account does not stall the rest.
 */
export async function repairAccounts(tx: Sql, wanted: readonly string[], wait: boolean): Promise<string[]> {
  const schema = await shadowReadModels(tx);
  const replay = new AccountsReplay(tx);
  for (let round = 0; round < UNLOCKED_ROUNDS; round++) {
    if ((await replay.catchUp(wanted)) < CHUNK) break;
  }
  await tx.query(`SET LOCAL lock_timeout = '${LOCK_TIMEOUT}'`);

  const ids = await lock(tx, schema, wanted, wait);
  await replay.catchUp(ids);
  await restoreIdentities(tx, ids);
  await swapRows(tx, schema, ids);

  // An account without a wallet had no lock to take. Nobody can write to one, but to open it.
  if ((await replay.catchUp(ids)) > 0) throw new Overtaken();
  return ids;
}

async function lock(tx: Sql, schema: string, wanted: readonly string[], wait: boolean): Promise<string[]> {
  await tx.query(`SET LOCAL search_path = ${schema}, pg_temp`);
  const { revisions } = await lockWallets(tx, wanted, wait);
  const wallets = await tx.query<{ account_id: string }>('SELECT account_id FROM wallets WHERE account_id = ANY ($1)', [
    wanted,
  ]);
  await tx.query(`SET LOCAL search_path = pg_temp, ${schema}`);

  const taken = new Set(wallets.map((wallet) => wallet.account_id).filter((id) => !revisions.has(id)));
  return wanted.filter((id) => !taken.has(id));
}

/** Rows that are right stay as they are. */
async function swapRows(tx: Sql, schema: string, ids: readonly string[]): Promise<void> {
  await rewriteWallets(tx, schema, ids);
  for (const comparison of accountComparisons(schema, 'WHERE account_id = ANY ($1)')) {
    await copyFromShadow(tx, schema, comparison.table, await damagedAccounts(tx, comparison, [ids]));
  }
}

/** Replaces the accounts' rows of one table. Nobody else may be able to write to those accounts. */
export async function copyFromShadow(tx: Sql, schema: string, table: string, ids: readonly string[]): Promise<void> {
  if (ids.length === 0) return;
  await tx.query(`DELETE FROM ${schema}.${table} WHERE account_id = ANY ($1)`, [ids]);
  await copyRows(tx, schema, table, ids);
}

/** In place, because writers may be waiting on the row. And always, because its new `xmin` empties servers' caches. */
function rewriteWallets(tx: Sql, schema: string, ids: readonly string[]): Promise<void> {
  return copyRows(tx, schema, 'wallets', ids, (columns) => {
    const figures = columns.filter((name) => name !== 'account_id');
    return `ON CONFLICT (account_id) DO UPDATE SET ${figures.map((name) => `${name} = excluded.${name}`).join(', ')}`;
  });
}

async function copyRows(
  tx: Sql,
  schema: string,
  table: string,
  ids: readonly string[],
  onConflict: (columns: string[]) => string = () => '',
): Promise<void> {
  const writable = await tx.query<{ name: string }>(
    `SELECT quote_ident(attname) AS name FROM pg_attribute
     WHERE attrelid = 'pg_temp.${table}'::regclass AND attnum > 0 AND attgenerated = ''`,
  );
  const columns = writable.map(({ name }) => name);
  await tx.query(
    `INSERT INTO ${schema}.${table} (${columns.join(', ')})
     SELECT ${columns.join(', ')} FROM pg_temp.${table} WHERE account_id = ANY ($1) ${onConflict(columns)}`,
    [ids],
  );
}
