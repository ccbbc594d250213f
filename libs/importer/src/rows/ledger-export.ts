import type { FileRow, Layout } from '../file/columns';
import { cellOf, type Row } from './row';

/** Columns that only this ledger's own entries have: from `export`, or from a saved list of entries. */
const BOOKKEEPING = ['sequence', 'balance_after', 'recorded_at', 'actor'];
/** Only the ledger issues these. Their stand-ins keep their place in the burn order. */
const CATEGORIES = new Map<unknown, string>([
  ['plan', 'promotional'],
  ['replenish', 'purchased'],
]);

/** A CSV export puts an apostrophe before text that a spreadsheet would take for a formula. */
const FORMULA_GUARD = /^'(?='* *[-=+@\t\r\n＝＋－＠])/;

export function isLedgerExport({ extras }: Layout): boolean {
  return BOOKKEEPING.every((key) => extras.has(key));
}

/** An export is replayed in the order it was recorded: by `occurred_at`, a late entry could precede the top-up it spent. */
export function sequenceOf({ layout, values }: FileRow): number {
  return Number(String(values[layout.extras.get('sequence') ?? -1]).replace(/[, ]/g, '')) || 0;
}

export function externalIdOf({ layout, values }: FileRow): string | undefined {
  const value = values[layout.extras.get('external_id') ?? -1];
  if (typeof value !== 'string' || value === '') return undefined;
  return layout.isJson ? value : value.replace(FORMULA_GUARD, '');
}

/** An exported entry as the command that makes it again, without what the ledger works out for itself. */
export function asCommandRow(row: FileRow): FileRow {
  const { layout } = row;
  const values = row.values.map((value) =>
    layout.isJson || typeof value !== 'string' ? value : value.replace(FORMULA_GUARD, ''),
  );
  const standIn = CATEGORIES.get(cellOf(row, 'category'));
  if (standIn) values[layout.fields.get('category') ?? -1] = standIn;

  const isConsumption = cellOf(row, 'type') === 'consume';
  const extras = new Map([...layout.extras].filter(([key]) => key === 'member_id' && isConsumption));
  const fields = new Map([...layout.fields].filter(([field]) => field !== 'member' || isConsumption));
  return { ...row, values, layout: { ...layout, fields, extras } };
}

/** A grant that ended within the export cannot be opened with that end again. The export has its expiry as a row. */
export function withoutPastExpiry(row: Row, exportEnd: number): Row {
  const { expires_at, ...body } = row.body;
  return expires_at !== undefined && Date.parse(expires_at) <= exportEnd ? { ...row, body } : row;
}
