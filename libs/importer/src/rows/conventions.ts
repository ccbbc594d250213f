import type { Table } from '../file/table';
import { ImportError, quoted } from '../import-error';
import type { Conventions, DateOrder, DecimalMark } from '../options';
import { decimalMarkShownBy } from './numbers';
import { dateOrderShownBy } from './times';

/** Reads the whole file for the values that show how it writes dates and numbers. A flag outranks them. */
export async function survey(table: Table, given: Conventions & { fractions?: boolean }): Promise<Conventions> {
  const orders = new Map<DateOrder, string>();
  const marks = new Map<DecimalMark, string>();
  const { numbers, times } = table.mapping.vocabulary;
  let [allDatesDotted, hasComma, hasPoint] = [true, false, false];

  for await (const { place, layout, values } of table.rows()) {
    for (const [field, index] of layout.fields) {
      const cell = values[index];
      if (typeof cell !== 'string' || cell === '') continue;
      const value = cell.trim();
      if (times.includes(field)) {
        const order = dateOrderShownBy(value);
        if (order && !orders.has(order)) orders.set(order, `${place} has ${quoted(value)}`);
        if (/\d[-/]\d\d?[-/]/.test(value) && !/^\d{4}/.test(value)) allDatesDotted = false;
      } else if (numbers.includes(field.replace(/(?<=^quantities\.).*/s, ''))) {
        const mark = decimalMarkShownBy(value);
        if (mark && !marks.has(mark)) marks.set(mark, `${place} has ${quoted(value)}`);
        hasComma ||= value.includes(',');
        hasPoint ||= value.includes('.');
      }
    }
  }

  if (!given.dateOrder && orders.size > 1) {
    throw new ImportError(
      `the file mixes day-first and month-first dates: ${[...orders.values()].join(', but ')}. ` +
        'Correct the one that is wrong; --date-order lists every date that does not fit',
    );
  }
  // Semicolons come from countries whose decimal mark is the comma, and tabs may. Where credits are whole, though,
  // 1,200 among tabs can only be twelve hundred.
  const { delimiter = ',' } = table;
  const commasGroup = hasComma && !hasPoint && delimiter !== ';' && (delimiter === ',' || !given.fractions);
  const shownMark = marks.size === 1 ? [...marks.keys()][0] : undefined;
  return {
    // No country writes the month first with dots.
    dateOrder: given.dateOrder ?? [...orders.keys()][0] ?? (allDatesDotted ? 'day-first' : undefined),
    decimal: given.decimal ?? shownMark ?? (marks.size === 0 && commasGroup ? 'point' : undefined),
  };
}
