import { cellOf, filled, withoutMerged, type FileRow } from '../file/columns';
import { bare, listColumns } from '../file/mapping';
import { withTable, type Table } from '../file/table';
import type { AccountsFileOptions, Note } from '../options';
import { eachRow, inPasses, type Pass } from '../rows/each-row';
import { checkNames } from '../rows/spoiled';
import { scaleOf } from '../rows/terms';
import { isPlainTotal } from '../totals/shapes';
import { Roll } from './roll';
import { ACCOUNT_VOCABULARY, readAccountRow, type AccountRow } from './row';

const NAMES_SHOWN = 20;

interface NamedTotal {
  place: string;
  name: string;
}

/** A file of accounts that was checked whole. Its rows wait on disk. */
export interface AccountsPlan {
  rowCount: number;
  row(index: number): AccountRow;
  rows(): Generator<AccountRow & { index: number }>;
  /** The organizations that rows join, and that the file does not open. */
  outsideOrganizations: readonly string[];
  /** The totals rows that an earlier release would have opened accounts for. */
  totals: readonly NamedTotal[];
  notes: readonly string[];
  summary: readonly string[];
  close(): void;
}

/** Reads and checks a whole file of accounts, with no server. Throws `ImportError` if any of it is not understood. */
export async function planAccounts(
  path: string,
  options: AccountsFileOptions = {},
  onProgress?: (rows: number) => void,
): Promise<AccountsPlan> {
  const notes = new Set<string>();
  const note: Note = (text) => notes.add(text);
  const scale = scaleOf(options);
  const { roll, totals } = await withTable(path, options, ACCOUNT_VOCABULARY, note, (table) =>
    inPasses(table, { ...options, fractions: scale !== undefined }, { note, onProgress }, async (pass) => {
      const roll = new Roll(options.repeats);
      const scaled = { ...pass.conventions, scale };
      try {
        return { roll, totals: await fill(roll, table, pass, (row) => readAccountRow(row, scaled)) };
      } catch (error) {
        roll.rows.close();
        throw error;
      }
    }),
  );
  return {
    rowCount: roll.rows.length,
    row: (index) => roll.at(index),
    *rows() {
      for (let index = 0; index < roll.rows.length; index++) yield { ...roll.at(index), index };
    },
    outsideOrganizations: roll.outsideOrganizations(),
    totals,
    notes: [...notes],
    summary: roll.summary(),
    close: () => roll.rows.close(),
  };
}

async function fill(roll: Roll, table: Table, pass: Pass, read: (row: FileRow) => AccountRow): Promise<NamedTotal[]> {
  const unread = new Set<string>();
  const totals: NamedTotal[] = [];
  const faults = await eachRow(table, pass, {
    summed: ['balance', 'plan_credits_left', 'monthly_limit'],
    take(row) {
      checkNames(row, table.mapping);
      const cells = [...row.layout.extras.values()].flatMap((index) => filled(row.values[index]) ?? []);
      roll.add({ ...read(row), unread: cells.length > 0 ? JSON.stringify(cells) : undefined });
      for (const index of row.layout.extras.values()) {
        const name = row.layout.names[index] ?? '';
        const isNews = unread.size < NAMES_SHOWN && filled(row.values[index]) !== undefined;
        if (isNews && !table.mapping.kept.has(bare(name))) unread.add(name);
      }
    },
    takeTotal(merged) {
      const row = withoutMerged(merged);
      const name = cellOf(row, 'external_id');
      if (typeof name === 'string' && !isPlainTotal(row)) totals.push({ place: row.place, name });
    },
  });
  faults.throwAny();
  roll.checkOrganizations();
  roll.warnings().forEach(pass.note);
  if (unread.size > 0) {
    pass.note(
      `An account has no field for ${listColumns([...unread])}. To read a column, name it with --map FIELD=COLUMN.`,
    );
  }
  return totals.filter(({ name }) => !roll.has(name));
}
