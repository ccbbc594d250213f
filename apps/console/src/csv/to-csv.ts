import { stringify } from 'csv-stringify/browser/esm/sync';
import type { Figure } from '../format/figures';

/** A figure with a decimal point, as text so that no digit is lost. */
interface Decimal {
  decimal: string;
}

export type Cell = string | Figure | Decimal | null | undefined;

/** Text that a spreadsheet would run as a formula gets a leading apostrophe. A negative figure stays a figure. */
export function toCsv(rows: Cell[][]): string {
  const figure = (value: Figure | string): { value: string; escape_formulas: false } => ({
    value: String(value),
    escape_formulas: false,
  });
  return stringify(rows, {
    record_delimiter: 'windows',
    quoted_match: /[\r\n;\t]/,
    escape_formulas: true,
    cast: { number: figure, bigint: figure, object: (cell) => figure(String(cell.decimal)) },
  });
}
