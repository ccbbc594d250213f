import type { Sql } from '@app/database';
import { ACCOUNT_TABLES, LEDGER_TABLES } from '@app/projections';
import { Fault, shown } from '../fault';

/** The journal is sound, but something derived from it is not. A rebuild mends that. */
export class ReadModelFault extends Fault {
  override readonly name = 'ReadModelFault';
}

/** Two queries that must give the same rows. */
export interface Comparison {
  readonly table: string;
  readonly stored: string;
  readonly replayed: string;
}

export type LedgerTable = (typeof LEDGER_TABLES)[number];

/** The columns of `accounts` that follow from the journal. Names and emails do not. */
export const OPENINGS = `
  SELECT account_id, (details ->> 'external_id') COLLATE "C" AS external_id, details ->> 'kind' AS kind, recorded_at AS created_at
  FROM events WHERE version = 1`;

export const IDENTITIES: Comparison = {
  table: 'accounts',
  stored: 'SELECT id AS account_id, external_id, kind, created_at FROM accounts',
  replayed: OPENINGS,
};

export function accountComparisons(schema: string, where = ''): Comparison[] {
  return ACCOUNT_TABLES.map((table) => ({
    table,
    stored: `SELECT * FROM ${schema}.${table} ${where}`,
    replayed: `SELECT * FROM pg_temp.${table} ${where}`,
  }));
}

export function ledgerComparison(schema: string, { table, key, add }: LedgerTable): Comparison {
  const sums = add.map((column) => `sum(${column}) AS ${column}`);
  const summed = (from: string): string =>
    `SELECT ${[...key, ...sums].join(', ')} FROM ${from}.${table} GROUP BY ${key.join(', ')}`;
  return { table, stored: summed(schema), replayed: summed('pg_temp') };
}

/** The rows that only one side has. */
function differences({ stored, replayed }: Comparison): string {
  return `
    SELECT *, true AS is_stored FROM ((${stored}) EXCEPT ALL (${replayed})) AS extra
    UNION ALL
    SELECT *, false FROM ((${replayed}) EXCEPT ALL (${stored})) AS missing`;
}

/** The accounts whose rows differ from the replay's in this table. */
export async function damagedAccounts(tx: Sql, comparison: Comparison, parameters?: unknown[]): Promise<string[]> {
  const rows = await tx.query<{ account_id: string }>(
    `SELECT DISTINCT account_id FROM (${differences(comparison)}) AS difference`,
    parameters,
  );
  return rows.map((row) => row.account_id);
}

/** Every value as text, so that none is rounded on its way into a message. */
type Cells = Record<string, string | null>;

/** Throws a `ReadModelFault` for the first row that differs from the replay in the shadows. */
export async function checkReadModels(tx: Sql, schema: string): Promise<void> {
  for (const comparison of [
    ...accountComparisons(schema),
    IDENTITIES,
    ...LEDGER_TABLES.map((table) => ledgerComparison(schema, table)),
  ]) {
    // Keys are a table's first columns, so an edited row sorts next to what it should be.
    const [first, second] = await tx.query<{ cells: Cells }>(
      `SELECT (SELECT json_object_agg(key, value) FROM json_each_text(to_json(difference))) AS cells
       FROM (${differences(comparison)}) AS difference ORDER BY difference LIMIT 2`,
    );
    if (!first) continue;
    const reason = `the read model ${comparison.table} differs from a replay of the journal: ${describe(first.cells, second?.cells)}`;
    throw new ReadModelFault({ account_id: first.cells.account_id ?? undefined }, reason);
  }
}

const NAMING_COLUMNS = [
  'id',
  'member_id',
  'day',
  'dimension',
  'key',
  'label',
  'value',
  'agent_id',
  'model',
  'debit',
  'credit',
  'currency',
];

function describe(first: Cells, second: Cells | undefined): string {
  const names = NAMING_COLUMNS.filter((column) => column in first);
  const where = names.filter((column) => first[column] !== null).map((column) => `${column} ${shown(first[column])}`);
  const row = where.length === 0 ? 'row' : `row for ${where.join(', ')}`;
  const isStored = first.is_stored === 'true';

  const isEdit =
    second &&
    second.is_stored !== first.is_stored &&
    ['account_id', ...names].every((column) => first[column] === second[column]);
  if (!isEdit)
    return isStored ? `its ${row} is not what the replay gives` : `it lacks the ${row} that the replay gives`;

  const [stored, replayed] = isStored ? [first, second] : [second, first];
  const edits = Object.keys(first)
    .filter((column) => column !== 'is_stored' && stored[column] !== replayed[column])
    .map((column) => `${column} ${figure(stored[column])} instead of ${figure(replayed[column])}`);
  return `its ${row} has ${edits.join(', ')}`;
}

function figure(cell: string | null | undefined): string {
  return cell && /^-?\d+$/.test(cell) ? cell : shown(cell);
}
