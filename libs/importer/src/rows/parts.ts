import { currencyCoded } from '@app/currencies';
import { COUNT_FIELDS, MAX_AMOUNT, type Money } from '@app/domain';
import { cellOf, type FileRow } from '../file/columns';
import { isObject, parsedCell } from '../file/nested';
import { quoted } from '../import-error';
import type { Conventions } from '../options';
import { BadValue, explaining } from './bad-value';
import { CACHE_FIELDS, COUNTS, type Body } from './fields';
import { currencyOf, isWhole, readDecimal } from './numbers';
import { count, currency, labels, MAX_NAME, money, readCell, text } from './values';

// The fields that hold an object, which a file may spread over several columns.

const QUANTITY = 'quantities.';
const LABEL = 'labels.';

export function isCounted(field: string): boolean {
  return COUNTS.includes(field) || field === 'quantities' || field.startsWith(QUANTITY);
}

/** Adds the columns of `--map quantities.NAME=COLUMN` to what a `quantities` cell gave. Sorted by name. */
export function readQuantities(row: FileRow, given: Body['quantities'], conventions: Conventions): Body['quantities'] {
  const all = new Map(Object.entries(given ?? {}));
  for (const field of row.layout.fields.keys()) {
    const number = field.startsWith(QUANTITY) ? readCell(row, field, count, conventions) : undefined;
    if (number !== undefined) all.set(field.slice(QUANTITY.length), number);
  }
  const reserved = [...all.keys()].find((name) =>
    // A cache write may be a quantity, unless a column of the row is read as that count.
    CACHE_FIELDS.includes(name) ? row.layout.fields.has(name) : name === 'calls' || Object.hasOwn(COUNT_FIELDS, name),
  );
  if (reserved) throw new BadValue(`a quantity cannot be called ${quoted(reserved)}, which the ledger counts itself`);
  return all.size === 0 ? undefined : Object.fromEntries([...all].sort(([a], [b]) => (a < b ? -1 : 1)));
}

export function isLabel(field: string): boolean {
  return field.startsWith(LABEL);
}

/** Adds the columns of `--map labels.KEY=COLUMN` to what a `labels` cell gave. An empty cell gives no label. */
export function readLabels(row: FileRow, given: Body['labels'], conventions: Conventions): Body['labels'] {
  const mapped = [...row.layout.fields.keys()].filter(isLabel).flatMap((field) => {
    const value = readCell(row, field, text(MAX_NAME), conventions);
    return value === undefined ? [] : [[field.slice(LABEL.length), value] as const];
  });
  if (mapped.length === 0) return given;
  const all = { ...given, ...Object.fromEntries(mapped) };
  return explaining('labels', all, () => labels(all));
}

/** `paid` is a JSON object or a price such as 20.00. `paid.amount` is in minor units, as the API has it. */
export function readPaid(row: FileRow, conventions: Conventions): Money | undefined {
  const cell = cellOf(row, 'paid');
  if (isObject(parsedCell(cell))) return readCell(row, 'paid', money, conventions);
  if ((cell ?? cellOf(row, 'paid.amount')) === undefined) return undefined;

  const known = currencyCoded(readCell(row, 'paid.currency', currency, conventions) ?? currencyOf(cell).currency ?? '');
  if (!known) throw new BadValue('what was paid has no currency. Name its column with --map paid.currency=COLUMN');
  const amount =
    readCell(row, 'paid', (price) => inMinorUnits(price, known.digits, conventions), conventions) ??
    readCell(row, 'paid.amount', minorUnits, conventions);
  return { amount: amount ?? 0, currency: known.code };
}

function inMinorUnits(price: unknown, digits: number, { decimal }: Conventions): number {
  const amount = readDecimal(price, decimal).times(10 ** digits);
  if (!isWhole(amount)) throw new BadValue(`has more than the ${digits} decimals of its currency`);
  if (amount.lt(0) || amount.gt(MAX_AMOUNT)) throw new BadValue('is out of range');
  return amount.toNumber();
}

function minorUnits(value: unknown, conventions: Conventions): number {
  const { currency: sign, hasDecimals } = currencyOf(value);
  if (sign ?? hasDecimals) throw new BadValue('is a price, not a count of cents. Name it with --map paid=COLUMN');
  return count(value, conventions);
}
