import { CLOCK, type Sql } from '@app/database';
import type { Instant, QueuedFunding, Wallet } from '@app/domain';
import { WALLET_COLUMNS } from './projection';
import { type TermsRow, walletIn, type WalletRow } from './rows';

type Row = WalletRow & TermsRow;

const FIGURES = Object.keys(WALLET_COLUMNS).join(', ');

export interface StoredWallet {
  readonly wallet: Wallet;
  /** When time next changes the account. */
  readonly due_at: Instant | null;
  /** Of the account's last event. */
  readonly hash: string;
}

export interface DueAccount {
  readonly due_at: Instant;
  readonly account_id: string;
}

export async function readWallets(
  sql: Sql,
  ids: readonly string[],
): Promise<(StoredWallet & { shortfalls: readonly QueuedFunding[] })[]> {
  const rows = await sql.query<Row>(
    'SELECT * FROM wallets JOIN terms USING (account_id) WHERE wallets.account_id = ANY ($1) AND terms.account_id = ANY ($1)',
    [ids],
  );
  return rows.map((row) => ({ ...storedWallet(row), shortfalls: row.shortfalls ?? [] }));
}

/** One wallet and the ledger's time, in one round trip and with no lock. */
export async function readWalletNow(sql: Sql, id: string): Promise<(StoredWallet & { now: Instant }) | undefined> {
  const [row] = await sql.query<Row & { now: Instant }>(
    `SELECT ${FIGURES}, terms.*, clock.* FROM wallets JOIN terms USING (account_id), ${CLOCK} WHERE account_id = $1`,
    [id],
  );
  return row && { ...storedWallet(row), now: row.now };
}

/** Accounts with something due by then, longest overdue first. */
export function readDue(sql: Sql, by: Instant, after: DueAccount | undefined, limit: number): Promise<DueAccount[]> {
  return sql.query<DueAccount>(
    `SELECT due_at, account_id FROM wallets
     WHERE due_at <= $1 AND ($2::timestamptz IS NULL OR (due_at, account_id) > ($2, $3::uuid))
     ORDER BY due_at, account_id LIMIT $4`,
    [by, after?.due_at, after?.account_id, limit],
  );
}

function storedWallet(row: Row): StoredWallet {
  return { wallet: walletIn(row), due_at: row.due_at, hash: row.hash };
}
