import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { planAccounts } from '../accounts/plan';
import { ImportError } from '../import-error';
import type { AccountsFileOptions, ReadOptions } from '../options';
import { planImport } from '../plan';

/** What a file with this content would send, and what would be said of it. */
export async function planOf(content: string | Buffer, options?: ReadOptions) {
  const plan = await asFile(content, (path) => planImport(path, options));
  const rows = [...plan.rows()];
  plan.close();
  return { rows, items: rows.map(({ item }) => item), notes: plan.notes, summary: plan.summary };
}

export async function accountsOf(content: string | Buffer, options?: AccountsFileOptions) {
  const plan = await asFile(content, (path) => planAccounts(path, options));
  const rows = [...plan.rows()];
  plan.close();
  const balances = rows.flatMap(({ name, balance }) => (balance ? `${name} ${balance}` : []));
  return { rows, balances, notes: plan.notes, summary: plan.summary };
}

export async function asFile<T>(content: string | Buffer, read: (path: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'import-'));
  try {
    writeFileSync(join(folder, 'file'), content);
    return await read(join(folder, 'file'));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export async function itemsOf(content: string | Buffer, options?: ReadOptions) {
  return (await planOf(content, options)).items;
}

/** The message with which a file is turned away. */
export async function faultOf(content: string | Buffer, options?: ReadOptions): Promise<string> {
  const outcome = await planOf(content, options).catch((error: unknown) => error);
  if (outcome instanceof ImportError) return outcome.message;
  throw new Error(
    `expected an ImportError, and got ${outcome instanceof Error ? outcome.stack : JSON.stringify(outcome)}`,
  );
}

/** Lines of CSV with no quotes as JSON Lines, with no key for an empty cell. */
export function asJsonLines(header: string, ...rows: string[]): string {
  const cellsOf = (row: string) => header.split(',').map((name, at) => [name, row.split(',')[at] || undefined]);
  return lines(...rows.map((row) => JSON.stringify(Object.fromEntries(cellsOf(row)))));
}

export const lines = (...rows: string[]): string => `${rows.join('\n')}\n`;
