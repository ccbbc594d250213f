import type { EntryType } from '@app/domain';
import { cellOf, filled, type FileRow } from '../file/columns';
import { listColumns } from '../file/mapping';
import type { Conventions } from '../options';
import { BadValue } from './bad-value';
import { readInputCounts } from './counts';
import { NAME_THE_ACCOUNT, READERS, SIZE_FIELDS, type Body } from './fields';
import { hasNoAmount, type Figure, type Figures } from './figures';
import { readMetadata } from './metadata';
import { isCounted, isLabel, readLabels, readPaid, readQuantities } from './parts';
import { sizeOf, type Size } from './size';
import type { Terms } from './terms';
import { hasTimeOfDay } from './times';
import { ADDS_CREDITS, likelyType, typeNamed, unknownType } from './types';
import { accountName, flag, keyword, MAX_NAME, readCell, readText, text } from './values';

/** A row that was understood. */
export interface Row extends Size {
  place: string;
  id?: string;
  account: string;
  type: EntryType;
  /** It has a time of day and no id, so an entry of that moment may be the same row. */
  mayRepeat?: true;
  /** How an earlier release sent it under the same id, with its merged cells taken for empty. */
  unmerged?: Body & { type: EntryType };
}

/** Why a row is not sent: by `--skip-empty`, by `--history`, by `--undated skip`, or by `--type-map VALUE=skip`. */
export type LeftOut = 'empty' | 'not history' | 'skipped type' | 'undated';

export interface RowReading {
  terms: Terms;
  conventions: Conventions;
  figures: Figures;
}

const name = text(MAX_NAME);

export function readRow(row: FileRow, reading: RowReading): Row | LeftOut {
  const { terms, conventions, figures } = reading;
  const price = readCell(row, 'price', name, conventions) ?? terms.price;
  if (terms.skipEmpty && isEmpty(row, price)) return 'empty';
  const named = readCell(row, 'type', (cell) => meaningOf(cell, terms), conventions);
  if (named === 'skip') return 'skipped type';

  const type = named ?? (terms.type === 'by-sign' ? typeBySign(row, reading) : (terms.type ?? 'consume'));
  if (terms.history && type !== 'consume') return 'not history';
  if (terms.undated === 'skip' && cellOf(row, 'occurred_at') === undefined) return 'undated';

  // What no field takes is left for the metadata.
  const taken = new Set(['id', 'account', 'metadata', ...(named ? ['type'] : [])]);
  const settled = type === 'consume' && (terms.history || readCell(row, 'settled', flag, conventions) === true);
  let size: Size | undefined;
  if (type === 'consume' && price !== undefined && !settled) {
    size = { body: { price } };
  } else {
    const figure: Figure | undefined = (type === 'consume' ? figures.cost(row) : undefined) ?? figures.credits(row);
    for (const field of SIZE_FIELDS) if ((field === 'cost') === (figure?.field === 'cost')) taken.add(field);
    // A consumption of 0 is a call that was free. No other entry can be for nothing.
    if (terms.skipEmpty && type !== 'consume' && figure?.value.eq(0)) return 'empty';
    size = figure && sizeOf(figure, { type, typeIsNamed: named !== undefined, scale: terms.scale, settled });
  }

  const fields = ownFields(row, type, size?.body ?? {}, taken, reading);
  if (!size && (fields.entry_id ?? fields.grant_id) === undefined) throw noAmount(row);
  const metadata = readMetadata(cellOf(row, 'metadata'), leftOver(row, taken));
  const overdraw = type === 'consume' && !settled && (terms.overdraw || fields.overdraw);
  const body: Body = {
    ...fields,
    ...size?.body,
    reason: fields.reason ?? (type === 'adjustment' ? 'import' : undefined),
    settled: settled || undefined,
    overdraw: overdraw || undefined,
    metadata,
  };

  const account = readCell(row, 'account', accountName, conventions) ?? terms.account;
  if (account === undefined) throw noAccount(row);
  const id = readCell(row, 'id', name, conventions);
  const isTimed =
    body.occurred_at !== undefined && hasTimeOfDay(cellOf(row, 'occurred_at'), Date.parse(body.occurred_at));
  return { ...size, place: row.place, id, account, type, body, mayRepeat: (isTimed && id === undefined) || undefined };
}

/** A priced row has its counts in place of an amount. */
function isEmpty(row: FileRow, price: string | undefined): boolean {
  const counts = price === undefined ? [] : [...row.layout.fields.keys()].filter(isCounted);
  if (price !== undefined && counts.length === 0) return false;
  return [...SIZE_FIELDS, 'entry_id', 'grant_id', ...counts].every((field) => hasNoAmount(cellOf(row, field)));
}

/** Where the sign decides, a bank's own word for the row, such as `ACH_DEBIT`, need not be understood. */
function meaningOf(cell: unknown, { typeMap, type }: Terms): EntryType | 'skip' | undefined {
  const word = keyword(cell);
  const meaning = typeMap.get(word) ?? typeNamed(word);
  if (meaning === undefined && type !== 'by-sign') throw unknownType(readText(cell, MAX_NAME));
  return meaning;
}

function typeBySign(row: FileRow, { figures, conventions }: RowReading): EntryType {
  const sign = figures.credits(row)?.value.cmp(0) ?? 0;
  function checkWord(cell: unknown): void {
    const likely = likelyType(keyword(cell));
    // A debit above 0 shows that the amounts have no signs, and it would be taken for a top-up.
    if (sign > 0 && likely && ADDS_CREDITS[likely] === false) throw unknownType(readText(cell, MAX_NAME));
  }
  readCell(row, 'type', checkWord, conventions);
  return sign > 0 ? 'topup' : 'consume';
}

/** Reads the fields that this row's command takes, and adds their names to `taken`. */
function ownFields(
  row: FileRow,
  type: EntryType,
  size: Body,
  taken: Set<string>,
  { terms, conventions }: RowReading,
): Body {
  const readers = READERS[type];
  const passedOver = ['paid', ...(size.price ? [] : ['price', 'quantities'])];
  if (type === 'adjustment' && !terms.reverses) passedOver.push('entry_id');

  const read: Record<string, unknown> = {};
  for (const field of row.layout.fields.keys()) {
    const reader = passedOver.includes(field) ? undefined : readers.get(field);
    if (reader) read[field] = readCell(row, field, reader, conventions);
    if (reader ?? (type === 'topup' ? field.startsWith('paid') : size.price && isCounted(field))) taken.add(field);
  }
  const fields: Body = read;
  if (type === 'adjustment' && fields.entry_id !== undefined && (size.delta ?? 0) > 0) {
    throw new BadValue('an adjustment with an entry_id reverses a top-up, so its delta must be negative');
  }
  if (type === 'topup') return { ...fields, paid: readPaid(row, conventions) };
  if (type !== 'consume') return fields;
  for (const field of row.layout.fields.keys()) if (isLabel(field)) taken.add(field);
  const labels = readLabels(row, fields.labels, conventions);
  const counted = readInputCounts(row, labels ? { ...fields, labels } : fields, size.price !== undefined, conventions);
  return size.price ? { ...counted, quantities: readQuantities(row, fields.quantities, conventions) } : counted;
}

/** The cells of unknown columns, and of fields that this row's command does not take. */
function leftOver({ layout, values }: FileRow, taken: ReadonlySet<string>): [string, unknown][] {
  const cells: [string, unknown][] = [];
  for (const [key, index] of layout.extras) cells.push([key, filled(values[index])]);
  for (const [field, index] of layout.fields) if (!taken.has(field)) cells.push([field, filled(values[index])]);
  return cells.filter(([, value]) => value !== undefined);
}

function noAmount({ layout }: FileRow): BadValue {
  if (SIZE_FIELDS.some((field) => layout.fields.has(field))) {
    return new BadValue('the amount is empty. To leave out rows that have none, pass --skip-empty');
  }
  return new BadValue(
    `there is no amount or delta among ${listColumns(layout.names)}. Name it with --map amount=COLUMN, ` +
      'and add --scale N if it holds money',
  );
}

export function noAccount({ layout }: FileRow): BadValue {
  if (layout.fields.has('account')) return new BadValue('the account is empty. Fill it in, or give one with --account');
  const remedy = layout.extras.has('user_id')
    ? 'Pass --map account=user_id, or --account ORGANIZATION --map member=user_id if the users share its credits'
    : NAME_THE_ACCOUNT;
  return new BadValue(`there is no account. ${remedy}`);
}
