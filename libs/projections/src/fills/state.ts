import { type Sql, unfilledColumn } from '@app/database';
import { FILLS } from './list';

export interface FillProgress {
  readonly name: string;
  readonly events_done: number;
  /** The journal's length at the upgrade, without the few events that had no position yet. */
  readonly events_total: number;
}

/** For the upsert of a wallet. The first write after an upgrade notes where the account's older events end. */
export const NOTE_UNFILLED = FILLS.map(({ name }) => unfilledColumn(name))
  .map((column) => `${column} = coalesce(old.${column}, old.version)`)
  .join(', ');

/** The fills that are not done. While there is one, the ledger is upgrading. */
export function readFills(sql: Sql): Promise<FillProgress[]> {
  return sql.query('SELECT name, events_done, events_total FROM fills ORDER BY name');
}

/** Whether a fill's figures are whole, for one account or for all. A yes is final, so ask before reading them. */
export async function isFilled(sql: Sql, name: string, accountId?: string): Promise<boolean> {
  if ((await sql.query('SELECT 1 FROM fills WHERE name = $1', [name])).length === 0) return true;
  if (accountId === undefined) return false;
  const filled = `SELECT 1 FROM wallets WHERE account_id = $1 AND ${unfilledColumn(name)} = 0`;
  return (await sql.query(filled, [accountId])).length > 0;
}
