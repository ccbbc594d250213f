import { cellOf, columnOf, type FileRow } from '../file/columns';
import { bare, type Mapping } from '../file/mapping';
import { asArgument, quoted } from '../import-error';
import { BadValue } from './bad-value';

// Cells in which a spreadsheet has left something other than the value.

/** The fields that tell one customer, row or payment from another. */
// prettier-ignore
const NAMES = [
  'id', 'account', 'external_id', 'member', 'organization', 'entry_id', 'grant_id', 'stripe_invoice_id', 'payment_id',
];
/** In any language: `#N/A`, `#BEZUG!`, `#¡VALOR!`, or the `####` of a narrow column. */
const ERROR = /^(#([\p{Lu}¡¿][\p{Lu}/0 _.]{2,20}[!?]|N[/.]?[ABDV]|Н\/Д|#{2,})|Err:\d{3})$/u;
const FORMULA = /^=([\w.]+\(|\$?[A-Z]{1,3}\$?\d|["']|\w+!)/;
const SCIENTIFIC = /^\d([.,]\d+[Ee]\+?|[Ee]\+)\d\d$/;
/** A spreadsheet keeps 15 digits. Fewer zeros after them are too often chance. */
const PADDED = /^\d{15}0{4,}$/;
const ROUNDED = 'is a number too long for a spreadsheet, and may have lost digits. Export the column as text';

/** Stops at a formula's placeholder. It would pass for an amount of 0, or for an empty cell. */
export function checkWorkedOut(row: FileRow, mapping: Mapping): void {
  if (!row.flaws) return;
  for (const [field, index] of row.layout.fields) {
    if (row.flaws.get(index) !== 'placeholder') continue;
    const cause = 'is a formula that may never have been worked out. Recalculate the workbook and save it';
    refuse(row, field, cause, mapping);
  }
}

/** Stops at a name that is none. It would open an account of its own, or put two customers in one. */
export function checkNames(row: FileRow, mapping: Mapping): void {
  for (const field of NAMES) {
    const index = row.layout.fields.get(field);
    const cause = index === undefined ? undefined : faultOfName(cellOf(row, field), row.flaws?.get(index));
    if (cause) refuse(row, field, cause, mapping);
  }
}

function faultOfName(cell: unknown, flaw: string | undefined): string | undefined {
  if (flaw === 'rounded' || (typeof cell === 'number' && !Number.isSafeInteger(Math.trunc(cell)))) return ROUNDED;
  if (typeof cell !== 'string') return undefined;
  if (flaw === 'error' || ERROR.test(cell)) return "is a spreadsheet's error. Correct the cell";
  if (flaw === 'formula' || FORMULA.test(cell)) return 'is a formula that was not worked out. Put its result there';
  return SCIENTIFIC.test(cell) || PADDED.test(cell) ? ROUNDED : undefined;
}

function refuse(row: FileRow, field: string, cause: string, { verbatim }: Mapping): void {
  const column = columnOf(row, field);
  if (verbatim.has(bare(column))) return;
  const name = asArgument(column);
  throw new BadValue(`${name} ${quoted(cellOf(row, field) ?? '')} ${cause}. If it is right, pass --verbatim ${name}`);
}
