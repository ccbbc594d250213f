import Big from 'big.js';
import { cellOf, type FileRow } from '../file/columns';
import { ImportError } from '../import-error';
import type { Conventions } from '../options';
import { BadValue } from './bad-value';
import { hasNoAmount } from './figures';
import { readDecimal } from './numbers';
import { readCell } from './values';

const LABEL = /^((grand |sub-?)?totals?|sum):?$/i;
/** A spreadsheet adds in binary fractions, and shows this many digits of the result. */
const DIGITS = 15;

/** A spreadsheet's totals row has a label and numbers, and nothing else. Taken for an entry, it would charge all again. */
export function isTotalsRow(row: FileRow): boolean {
  const isLabel = (value: unknown): boolean => typeof value === 'string' && LABEL.test(value);
  if (row.layout.isJson || !row.values.some(isLabel)) return false;
  const identifies = ['id', 'external_id', 'account', 'occurred_at'].some((field) => {
    const cell = cellOf(row, field);
    return cell !== undefined && !isLabel(cell);
  });
  return (
    !identifies &&
    isLabel(row.values.find(Boolean)) &&
    row.values.filter((value) => typeof value === 'string' && /\p{L}/u.test(value)).length === 1
  );
}

/** Adds up columns, as the spreadsheet did, to tell a totals row from a row that only looks like one. */
export class RunningTotals {
  private readonly sums = new Map<string, Big>();

  constructor(
    private readonly fields: readonly string[],
    private readonly conventions: Conventions,
  ) {}

  add(row: FileRow): void {
    if (row.layout.isJson) return;
    for (const field of this.fields) {
      try {
        const value = this.read(row, field);
        if (value) this.sums.set(field, value.plus(this.sums.get(field) ?? 0));
      } catch (error) {
        // A spreadsheet passes over text, and a row that is left out may have any.
        if (!(error instanceof BadValue)) throw error;
      }
    }
  }

  check(row: FileRow): void {
    // Beside a signed column, the total of an unsigned one means nothing.
    for (const field of row.layout.fields.has('delta') ? ['delta'] : this.fields) {
      const [total, sum] = [this.read(row, field), this.sums.get(field) ?? new Big(0)];
      if (!total || total.prec(DIGITS).eq(sum.prec(DIGITS))) continue;
      throw new ImportError(
        `${row.place}: this looks like a totals row, but the rows above it add up to ${sum.toFixed()}. Remove it`,
      );
    }
  }

  private read(row: FileRow, field: string): Big | undefined {
    if (hasNoAmount(cellOf(row, field))) return undefined;
    return readCell(row, field, (cell, { decimal }) => readDecimal(cell, decimal), this.conventions);
  }
}
