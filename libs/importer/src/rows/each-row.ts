import { Faults } from '../faults';
import type { FileRow } from '../file/columns';
import type { Table } from '../file/table';
import { ImportError } from '../import-error';
import type { Conventions, Note } from '../options';
import { BadValue, Undecided } from './bad-value';
import { isTotalsRow, RunningTotals } from './totals';

export interface Pass {
  conventions: Conventions;
  /** Whether `conventions` already has all that the file shows. If not, a value that needs them throws `Undecided`. */
  surveyed: boolean;
  note: Note;
  onProgress?: (rows: number) => void;
}

/** Hands over every row but a totals row of the `summed` fields, and gathers the faults that `take` finds. */
export async function eachRow(
  table: Table,
  summed: readonly string[],
  { conventions, surveyed, note, onProgress }: Pass,
  take: (row: FileRow) => void,
): Promise<Faults> {
  const faults = new Faults();
  const totals = new RunningTotals(summed, conventions);
  let count = 0;
  try {
    for await (const row of table.rows()) {
      try {
        if (!isTotalsRow(row)) {
          take(row);
          totals.add(row);
        } else if (!faults.any) {
          totals.check(row);
          note(`The totals row on ${row.place} is not imported.`);
        }
      } catch (error) {
        if (!(error instanceof BadValue) || (error instanceof Undecided && !surveyed)) throw error;
        faults.add(row.place, error.message);
      }
      count++;
      onProgress?.(count);
    }
  } catch (error) {
    if (error instanceof ImportError) faults.throwAny(error.message);
    throw error;
  }
  if (count === 0) note('The file has no rows.');
  return faults;
}
