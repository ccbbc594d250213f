import { stringify } from 'csv-stringify/browser/esm/sync';
import type { Figure } from '../format/figures';

export type Cell = string | Figure | null | undefined;

/** Text that a spreadsheet would run as a formula gets a leading apostrophe. A negative figure stays a figure. */
export function toCsv(rows: Cell[][]): string {
  const figure = (value: Figure): { value: string; escape_formulas: false } => ({
    value: String(value),
    escape_formulas: false,
  });
  return stringify(rows, {
    record_delimiter: 'windows',
    quoted_match: /[\r\n;\t]/,
    escape_formulas: true,
    cast: { number: figure, bigint: figure },
  });
}
