import { Faults } from '../faults';
import { cellOf, type FileRow } from '../file/columns';
import type { Terms } from './terms';

const NO_TYPE =
  'the type is empty, though other rows name one. Fill it in, or say what such rows are, as with --type consume or --type topup';
const NO_TIME =
  'the time is empty, though other rows have one. Fill it in, or leave such rows out with --undated skip. ' +
  'To date them now, or if the file has gone in before, pass --undated now';

/** Gathers the rows that have no type or no time. The default is a guess if any other row has its own. */
export class Blanks {
  private readonly watched;

  constructor({ type, undated }: Terms) {
    this.watched = [
      ...(type === undefined ? [{ field: 'type', cause: NO_TYPE }] : []),
      ...(undated === undefined ? [{ field: 'occurred_at', cause: NO_TIME }] : []),
    ].map((column) => ({ ...column, isFilled: false, faults: new Faults() }));
  }

  watch(row: FileRow, isSent: boolean): void {
    for (const column of this.watched) {
      if (cellOf(row, column.field) !== undefined) column.isFilled = true;
      else if (isSent) column.faults.add(row.place, column.cause);
    }
  }

  stops(): string[] {
    return this.watched.flatMap(({ isFilled, faults }) => (isFilled ? faults.lines() : []));
  }
}
