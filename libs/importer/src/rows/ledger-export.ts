import { cellOf, filled, type FileRow, type Layout } from '../file/columns';
import { LATER_FIELDS } from './fields';
import type { Row } from './row';
import type { Terms } from './terms';

/** Columns that only this ledger's own entries have: from `export`, or from a saved list of entries. */
const BOOKKEEPING = ['sequence', 'balance_after', 'recorded_at', 'actor'];
/** Only the ledger issues these. Their stand-ins keep their place in the burn order. */
const CATEGORIES = new Map<unknown, string>([
  ['plan', 'promotional'],
  ['daily', 'promotional'],
  ['weekly', 'promotional'],
  ['replenish', 'purchased'],
]);
/** What another ledger may not know, or know otherwise. A priced entry is charged its `cost` again. */
const AS_METADATA = ['member_id', 'price', 'quantities'];
/** The fields that an export gives without `--map`, by their columns. */
const FIELDS = new Map([
  ...LATER_FIELDS.filter((field) => ![...AS_METADATA, 'price_version'].includes(field)).map(
    (field) => [field, field] as const,
  ),
  ['paid_amount', 'paid.amount'],
  ['paid_currency', 'paid.currency'],
  ['settled_amount', 'amount'],
]);

/** A CSV export puts an apostrophe before text that a spreadsheet would take for a formula. */
const FORMULA_GUARD = /^'(?='* *[-=+@\t\r\n＝＋－＠])/;

export function isLedgerExport({ extras }: Layout): boolean {
  return BOOKKEEPING.every((key) => extras.has(key));
}

export function extraOf({ layout, values }: FileRow, key: string): unknown {
  return filled(values[layout.extras.get(key) ?? -1]);
}

/** An export is replayed in the order it was recorded: by `occurred_at`, a late entry could precede the top-up it spent. */
export function sequenceOf(row: FileRow): number {
  return Number(String(extraOf(row, 'sequence')).replace(/[, ]/g, '')) || 0;
}

export function externalIdOf({ layout, values }: FileRow): string | undefined {
  const value = values[layout.extras.get('external_id') ?? -1];
  if (typeof value !== 'string' || value === '') return undefined;
  return layout.isJson ? value : value.replace(FORMULA_GUARD, '');
}

/** An exported entry as the command that makes it again, without what the ledger works out for itself. */
export function asCommandRow(row: FileRow, { history }: Terms): FileRow {
  const { layout } = row;
  const values = row.values.map((value) =>
    layout.isJson || typeof value !== 'string' ? value : value.replace(FORMULA_GUARD, ''),
  );
  const standIn = CATEGORIES.get(cellOf(row, 'category'));
  if (standIn) values[layout.fields.get('category') ?? -1] = standIn;

  const isConsumption = cellOf(row, 'type') === 'consume';
  const extras = new Map([...layout.extras].filter(([key]) => AS_METADATA.includes(key) && isConsumption));
  const fields = new Map([...layout.fields].filter(([field]) => field !== 'member' || isConsumption));
  for (const [key, field] of FIELDS) {
    // History keeps the whole credits that were charged.
    if (extraOf(row, key) === undefined || (field === 'cost' && history)) continue;
    fields.set(field, layout.extras.get(key) ?? -1);
    if (field === 'amount' || field === 'cost') fields.delete('delta');
  }
  return { ...row, values, layout: { ...layout, fields, extras } };
}

/** A grant that ended within the export cannot be opened with that end again. The export has its expiry as a row. */
export function withoutPastExpiry(row: Row, exportEnd: number): Row {
  const { expires_at, ...body } = row.body;
  return expires_at !== undefined && Date.parse(expires_at) <= exportEnd ? { ...row, body } : row;
}
