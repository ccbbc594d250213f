import type { EntryType } from '@app/domain';
import { listColumns, type FileRow } from '../file/columns';
import { quoted } from '../import-error';
import type { Conventions } from '../options';
import { BadValue, explaining } from './bad-value';
import { COMMON_FIELDS, keyword, OWN_FIELDS, readField, type Field, type ValueOf } from './fields';
import { readMetadata } from './metadata';

/** The body of a command, with its fields always in one order. */
export type Body = { [F in Exclude<Field, 'id' | 'account' | 'type' | 'metadata'>]?: ValueOf<F> } & {
  metadata?: Record<string, string>;
};

/** A row that was understood. */
export interface Row {
  place: string;
  id?: string;
  account: string;
  type: EntryType;
  body: Body;
}

export interface Defaults {
  account?: string;
  type: EntryType;
}

const ADDS_CREDITS: Partial<Record<EntryType, boolean>> = { topup: true, refund: true, consume: false, expiry: false };

export function cellOf({ layout, values }: FileRow, field: Field): unknown {
  return filled(values[layout.fields.get(field) ?? -1]);
}

function filled(value: unknown): unknown {
  return (typeof value === 'string' ? value.trim() || undefined : value) ?? undefined;
}

export function readRow(row: FileRow, defaults: Defaults, conventions: Conventions): Row {
  function read<F extends Field>(field: F): ValueOf<F> | undefined {
    const cell = cellOf(row, field);
    if (cell === undefined) return undefined;
    const column = row.layout.names[row.layout.fields.get(field) ?? -1] ?? field;
    return explaining(column, cell, () => readField(field, cell, conventions));
  }

  const namedType = read('type');
  const type = namedType ?? defaults.type;
  const body: Body = size(type, namedType !== undefined, read('amount'), read('delta'));
  for (const field of ['occurred_at', 'reason', ...OWN_FIELDS[type]] as const) {
    const value = read(field);
    if (value !== undefined) Object.assign(body, { [field]: value });
  }
  if ((body.amount ?? body.delta ?? body.entry_id ?? body.grant_id) === undefined) throw noAmount(row);
  if (type === 'adjustment') body.reason ??= 'import';
  if (body.category !== undefined) body.category = category(body.category);
  const metadata = readMetadata(cellOf(row, 'metadata'), leftOver(row, type));
  if (metadata) body.metadata = metadata;

  const account = read('account') ?? defaults.account;
  if (account === undefined) throw noAccount(row);
  return { place: row.place, id: read('id'), account, type, body };
}

function size(type: EntryType, typeIsNamed: boolean, amount: number | undefined, delta: number | undefined): Body {
  if (amount !== undefined && delta !== undefined && Math.abs(amount) !== Math.abs(delta)) {
    throw new BadValue(
      `amount ${amount} and delta ${delta} disagree. Choose one with --map amount=COLUMN or --map delta=COLUMN`,
    );
  }
  const value = delta ?? amount;
  if (value === undefined) return {};
  if (value === 0 && type !== 'consume') throw new BadValue(`a row of type ${type} cannot be for 0 credits`);
  if (type === 'adjustment') return { delta: value };

  if (delta === undefined && value < 0) {
    throw new BadValue(`amount ${value} is negative. If the column is signed, name it with --map delta=COLUMN`);
  }
  if (delta !== undefined && delta !== 0 && delta > 0 !== ADDS_CREDITS[type]) {
    const remedy = typeIsNamed ? '' : '. The row names no type: add a type column, or pass --type';
    throw new BadValue(
      `delta ${delta} contradicts the type ${type}, which ${delta > 0 ? 'takes' : 'adds'} credits${remedy}`,
    );
  }
  return { amount: Math.abs(value) };
}

function category(text: string): string {
  const word = keyword(text);
  if (word === 'purchased' || word === 'promotional') return word;
  throw new BadValue(
    `category ${quoted(text)} is not purchased or promotional. To keep the column as metadata, pass --keep category`,
  );
}

/** The cells of unknown columns, and of fields that this row's command does not take. */
function leftOver({ layout, values }: FileRow, type: EntryType): [string, unknown][] {
  const cells: [string, unknown][] = [];
  for (const [key, index] of layout.extras) cells.push([key, filled(values[index])]);
  for (const [field, index] of layout.fields) {
    if (!COMMON_FIELDS.includes(field) && !OWN_FIELDS[type].includes(field)) cells.push([field, filled(values[index])]);
  }
  return cells.filter(([, value]) => value !== undefined);
}

function noAmount({ layout }: FileRow): BadValue {
  if (layout.fields.has('amount') || layout.fields.has('delta')) return new BadValue('the amount is empty');
  return new BadValue(
    `there is no amount or delta among ${listColumns(layout.names)}. Name it with --map amount=COLUMN`,
  );
}

function noAccount({ layout }: FileRow): BadValue {
  if (layout.fields.has('account')) return new BadValue('the account is empty. Fill it in, or give one with --account');
  const remedy = layout.extras.has('user_id')
    ? 'Pass --map account=user_id, or --account ORGANIZATION --map member=user_id if the users share its credits'
    : 'Name its column with --map account=COLUMN, or give one for the whole file with --account';
  return new BadValue(`there is no account. ${remedy}`);
}
