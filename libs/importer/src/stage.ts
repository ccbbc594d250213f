import type { FileRow } from './file/columns';
import type { Table } from './file/table';
import { Faults } from './faults';
import { identityOf, rowsDigest } from './identity';
import { ImportError } from './import-error';
import { NumberList } from './number-list';
import type { Conventions, Note } from './options';
import { BadValue, Undecided } from './rows/bad-value';
import { asCommandRow, externalIdOf, isLedgerExport, sequenceOf } from './rows/ledger-export';
import { cellOf, readRow, type Defaults, type Row } from './rows/row';
import { isTotalsRow, runningTotal } from './rows/totals';
import { Spool } from './spool';
import { Timeline } from './timeline';

export interface Reading {
  defaults: Defaults;
  conventions: Conventions;
  /** Whether `conventions` already has all that the file shows. If not, a value that needs them throws `Undecided`. */
  surveyed: boolean;
  note: Note;
  onProgress?: (rows: number) => void;
}

/** A whole file, understood: its rows on disk, and in memory only a few numbers for each. */
export interface Staged {
  rows: Spool<Row>;
  timeline: Timeline;
  /** Two numbers a row. */
  identities: NumberList;
  /** The indexes of rows that name another entry. */
  referring: number[];
  /** Empty unless the file has no times. */
  digest: string;
  listed: boolean;
  /** For one of this ledger's exports: the time of its latest entry, and the `external_id` of each account. */
  exported?: { end: number; externalIds: Map<string, string> };
}

export async function stage(table: Table, reading: Reading): Promise<Staged> {
  const staged: Staged = {
    rows: new Spool(),
    timeline: new Timeline(),
    identities: new NumberList(),
    referring: [],
    digest: '',
    listed: false,
  };
  try {
    await fill(staged, table, reading);
    return staged;
  } catch (error) {
    staged.rows.close();
    throw error;
  }
}

async function fill(
  staged: Staged,
  table: Table,
  { defaults, conventions, surveyed, note, onProgress }: Reading,
): Promise<void> {
  const faults = new Faults();
  const total = runningTotal(conventions);
  const digest = rowsDigest();
  let [hasTimes, usesDefaultAccount, hasFaults] = [false, false, false];

  function add(fileRow: FileRow): void {
    const exported = isLedgerExport(fileRow.layout);
    const row = readRow(exported ? asCommandRow(fileRow) : fileRow, defaults, conventions);
    const time = row.body.occurred_at === undefined ? undefined : Date.parse(row.body.occurred_at);
    const namesItsAccount = cellOf(fileRow, 'account') !== undefined;
    hasTimes ||= time !== undefined;
    usesDefaultAccount ||= !namesItsAccount;
    if (!hasTimes) digest.add(row, namesItsAccount);
    if (exported) {
      staged.exported ??= { end: 0, externalIds: new Map() };
      staged.exported.end = Math.max(staged.exported.end, time ?? 0);
      const externalId = externalIdOf(fileRow);
      if (externalId !== undefined) staged.exported.externalIds.set(row.account, externalId);
    }
    if (row.body.entry_id ?? row.body.grant_id) staged.referring.push(staged.rows.length);
    staged.listed ||= fileRow.listed === true;
    staged.timeline.add(row.account, exported ? sequenceOf(fileRow) : time);
    for (const half of identityOf(row)) staged.identities.push(half);
    staged.rows.push(row);
    total.add(row);
  }

  try {
    for await (const fileRow of table.rows()) {
      try {
        if (!isTotalsRow(fileRow)) add(fileRow);
        else if (!hasFaults) {
          total.check(fileRow);
          note(`The totals row on ${fileRow.place} is not imported.`);
        }
      } catch (error) {
        if (!(error instanceof BadValue) || (error instanceof Undecided && !surveyed)) throw error;
        faults.add(fileRow.place, error.message);
        hasFaults = true;
      }
      onProgress?.(staged.rows.length);
    }
  } catch (error) {
    if (error instanceof ImportError) faults.throwAny(error.message);
    throw error;
  }
  faults.throwAny();

  if (staged.rows.length === 0) return note('The file has no rows.');
  if (defaults.account !== undefined && !usesDefaultAccount) {
    note('--account is not used, because every row names its own. To override them, --ignore their column.');
  }
  if (hasTimes) return;
  staged.digest = digest.value();
  note(
    'The file has no times, so its entries are dated now. If a column has them, name it with --map occurred_at=COLUMN.',
  );
}
