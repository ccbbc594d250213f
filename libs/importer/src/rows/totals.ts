import type { FileRow } from '../file/columns';
import { ImportError } from '../import-error';
import type { Conventions } from '../options';
import { readInteger } from './numbers';
import { cellOf, type Row } from './row';
import { explaining } from './bad-value';

const LABEL = /^((grand |sub-?)?totals?|sum):?$/i;

/** A spreadsheet's totals row has a label and numbers, and nothing else. Taken for an entry, it would charge all again. */
export function isTotalsRow(row: FileRow): boolean {
  const isLabel = (value: unknown): boolean => typeof value === 'string' && LABEL.test(value);
  if (row.layout.isJson || !row.values.some(isLabel)) return false;
  const identifies = (['id', 'account', 'occurred_at'] as const).some((field) => {
    const cell = cellOf(row, field);
    return cell !== undefined && !isLabel(cell);
  });
  return (
    !identifies &&
    isLabel(row.values.find(Boolean)) &&
    row.values.filter((value) => /\p{L}/u.test(String(value))).length === 1
  );
}

/** Adds up the amount column, as the spreadsheet did, to tell a totals row from an entry that only looks like one. */
export function runningTotal(conventions: Conventions): { add(row: Row): void; check(row: FileRow): void } {
  let [amounts, deltas] = [0n, 0n];
  return {
    add({ type, body }) {
      const value = BigInt(body.amount ?? body.delta ?? 0);
      amounts += value;
      deltas += type === 'consume' || type === 'expiry' ? -value : value;
    },
    check(row) {
      const [field, sum] = row.layout.fields.has('delta')
        ? (['delta', deltas] as const)
        : (['amount', amounts] as const);
      const cell = cellOf(row, field);
      if (cell === undefined || explaining(field, cell, () => readInteger(cell, conventions.decimal)) === sum) return;
      throw new ImportError(
        `${row.place}: this looks like a totals row, but the rows above it add up to ${sum}. Remove it`,
      );
    },
  };
}
