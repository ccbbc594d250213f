import type { Sql } from '@app/database';
import { ACCOUNT_TABLES, lockWallets } from '@app/projections';
import { OPENINGS } from './compare';
import { CHUNK } from './cursor';
import { AccountsReplay } from './replay';
import { shadowReadModels } from './shadows';

/** A busy account is chased this often without its lock, to leave a short tail. */
const UNLOCKED_ROUNDS = 10;
const LOCK_TIMEOUT = '3s';

/** Something was written that the repair did not expect. It is rolled back, and may be tried again. */
export class Overtaken extends Error {}

/**
 * Replaces the accounts' rows with a replay's, in the caller's READ COMMITTED transaction, and returns those it did.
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

  const taken = new Set(wallets.map((wallet) => wallet.account_id).filter((id) => !(id in revisions)));
  return wanted.filter((id) => !taken.has(id));
}

/** Rows of `accounts` keep their names and emails, which the journal does not have. */
async function restoreIdentities(tx: Sql, ids: readonly string[]): Promise<void> {
  const opened = `SELECT * FROM (${OPENINGS}) AS opening WHERE account_id = ANY ($1)`;
  await tx.query(
    `DELETE FROM accounts WHERE id = ANY ($1) AND id NOT IN (SELECT account_id FROM (${opened}) AS opened)`,
    [ids],
  );
  // An external id that was moved to another account is taken back first. That account is among the damaged too.
  await tx.query(
    `UPDATE accounts AS holder SET external_id = NULL FROM (${opened}) AS opened
     WHERE holder.external_id = opened.external_id AND holder.id <> opened.account_id AND NOT EXISTS (
       SELECT FROM (${OPENINGS}) AS own WHERE own.account_id = holder.id AND own.external_id = holder.external_id
     )`,
    [ids],
  );
  await tx.query(
    `INSERT INTO accounts AS old (id, external_id, kind, created_at) ${opened}
     ON CONFLICT (id) DO UPDATE SET external_id = excluded.external_id, kind = excluded.kind, created_at = excluded.created_at
     WHERE (old.external_id, old.kind, old.created_at) IS DISTINCT FROM (excluded.external_id, excluded.kind, excluded.created_at)`,
    [ids],
  );
}

async function swapRows(tx: Sql, schema: string, ids: readonly string[]): Promise<void> {
  await rewriteWallets(tx, schema, ids);
  // Rows that are right stay as they are. The planner knows nothing of the shadows, and would compare each with each.
  await tx.query('SET LOCAL enable_nestloop = off');
  for (const table of ACCOUNT_TABLES) {
    const [stored, replayed] = [`${schema}.${table}`, `pg_temp.${table}`];
    const lacking = (other: string): string =>
      `account_id = ANY ($1) AND NOT EXISTS (SELECT FROM ${other} AS other WHERE account_id = ANY ($1) AND other::text = one::text)`;
    await tx.query(`DELETE FROM ${stored} AS one WHERE ${lacking(replayed)}`, [ids]);
    await tx.query(`INSERT INTO ${stored} SELECT * FROM ${replayed} AS one WHERE ${lacking(stored)}`, [ids]);
  }
  await tx.query('SET LOCAL enable_nestloop = DEFAULT');
}

/** In place, because writers may be waiting on the row. And always, because its new `xmin` empties servers' caches. */
async function rewriteWallets(tx: Sql, schema: string, ids: readonly string[]): Promise<void> {
  const columns = await tx.query<{ name: string }>(
    `SELECT quote_ident(attname) AS name FROM pg_attribute
     WHERE attrelid = 'pg_temp.wallets'::regclass AND attnum > 0 AND attname <> 'account_id'`,
  );
  await tx.query(
    `UPDATE ${schema}.wallets AS stored SET ${columns.map(({ name }) => `${name} = replayed.${name}`).join(', ')}
     FROM pg_temp.wallets AS replayed WHERE stored.account_id = ANY ($1) AND replayed.account_id = stored.account_id`,
    [ids],
  );
}
