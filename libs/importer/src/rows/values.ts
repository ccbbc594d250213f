import { currencyCoded } from '@app/currencies';
import { MAX_AMOUNT, type FieldKind, type Money } from '@app/domain';
import { cellOf, columnOf, type FileRow } from '../file/columns';
import { isObject, parsedCell, type JsonObject } from '../file/nested';
import type { Conventions } from '../options';
import { BadValue, explaining } from './bad-value';
import { readInteger } from './numbers';
import { readTime } from './times';

export const MAX_NAME = 255;
export const UUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i;

/** Reads a cell within the limits that the server sets, or throws `BadValue`. */
export type Reader<T> = (value: unknown, conventions: Conventions) => T;

export function readCell<T>(row: FileRow, field: string, reader: Reader<T>, conventions: Conventions): T | undefined {
  const cell = cellOf(row, field);
  return cell === undefined ? undefined : explaining(columnOf(row, field), cell, () => reader(cell, conventions));
}

export const count = integer(0, MAX_AMOUNT);

/** The kinds that a cell holds by itself. Metadata and costs are put together from a whole row, and no entry has a `so_far`. */
export type CellKind = Exclude<FieldKind, 'metadata' | 'cost' | 'so_far'>;

const BY_KIND = { text: text(MAX_NAME), uuid, time, integer: count, flag, money, quantities, labels, names, percent };

/** The reader for a field of the kind that the domain declares. */
export function readerOf(kind: CellKind): Reader<unknown> {
  return typeof kind === 'string' ? BY_KIND[kind] : oneOf(kind);
}

export function readText(value: unknown, maxLength: number): string {
  if (typeof value !== 'string' && typeof value !== 'number' && typeof value !== 'boolean') {
    throw new BadValue('is not text');
  }
  const result = String(value).normalize('NFC');
  if (result.includes('\0')) throw new BadValue('holds the character U+0000');
  if (!result.isWellFormed()) throw new BadValue('holds half of a surrogate pair');
  if (result.length > maxLength && [...result].length > maxLength) {
    throw new BadValue(`is longer than ${maxLength} characters`);
  }
  return result;
}

export function text(maxLength: number): Reader<string> {
  return (value) => readText(value, maxLength);
}

/** A UUID or an `external_id`. */
export function accountName(value: unknown): string {
  const result = readText(value, MAX_NAME);
  return UUID.test(result) ? result.toLowerCase() : result;
}

function uuid(value: unknown): string {
  if (typeof value === 'string' && UUID.test(value)) return value.toLowerCase();
  throw new BadValue('is not a UUID. If the column means something else, pass --keep COLUMN');
}

export function integer(min: number, max: number): Reader<number> {
  return (value, { decimal }) => {
    const result = readInteger(value, decimal);
    if (result < min) throw new BadValue(min === 0 ? 'is negative' : `is below ${min}`);
    if (result > max) throw new BadValue(`is over the limit of ${max}`);
    return Number(result);
  };
}

export function time(value: unknown, { dateOrder }: Conventions): string {
  return new Date(readTime(value, dateOrder)).toISOString();
}

export function keyword(value: unknown): string {
  return readText(value, MAX_NAME)
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[-_. ]/g, '');
}

function oneOf(words: readonly string[]): Reader<string> {
  return (value) => {
    const word = keyword(value);
    if (words.includes(word)) return word;
    throw new BadValue(`is not ${words.join(' or ')}. If the column means something else, pass --keep COLUMN`);
  };
}

export function flag(value: unknown): boolean {
  const word = keyword(value);
  if (/^(true|t|yes|y|1)$/.test(word)) return true;
  if (/^(false|f|no|n|0)$/.test(word)) return false;
  throw new BadValue('is not true or false');
}

export function currency(value: unknown): string {
  const known = typeof value === 'string' && currencyCoded(value);
  if (known) return known.code;
  throw new BadValue('is not an ISO 4217 code, such as USD');
}

/** A JSON object, or a cell that holds one as text. `shape` shows what is expected. */
export function jsonObject(value: unknown, shape: string): JsonObject {
  const parsed = parsedCell(value);
  if (isObject(parsed)) return parsed;
  throw new BadValue(`is not a JSON object such as ${shape}`);
}

export function money(value: unknown, conventions: Conventions): Money {
  const { amount = null, currency: code = null } = jsonObject(value, '{"amount": 2000, "currency": "USD"}');
  return {
    amount: explaining('has an amount', amount, () => count(amount, conventions)),
    currency: explaining('has a currency', code, () => currency(code)),
  };
}

function quantities(value: unknown, conventions: Conventions): Record<string, number> {
  return Object.fromEntries(
    Object.entries(jsonObject(value, '{"images": 2}')).map(([name, number]) => [
      readText(name, MAX_NAME),
      explaining('has a quantity', number, () => count(number, conventions)),
    ]),
  );
}

export function labels(value: unknown): Record<string, string> {
  const pairs = Object.entries(jsonObject(value, '{"feature": "chat"}'));
  if (pairs.length > 5 || !pairs.every(([key]) => /^(?!__proto__$)[a-z0-9_]{1,40}$/.test(key))) {
    throw new BadValue('has more than 5 labels, or a key that is not 1 to 40 of a-z, 0-9 and _');
  }
  return Object.fromEntries(pairs.map(([key, label]) => [key, readText(label, MAX_NAME)]));
}

/** A JSON list, or one name. */
function names(value: unknown): string[] {
  const isList = typeof value === 'string' && value.startsWith('[');
  const given = isList ? jsonObject(`{"names": ${value}}`, '["gpt-*"]').names : value;
  const list = (Array.isArray(given) ? given : [given]).map((name) => readText(name, MAX_NAME));
  if (list.length < 1 || list.length > 20 || list.includes('')) throw new BadValue('is not a list of 1 to 20 names');
  return list;
}

function percent(value: unknown, { decimal }: Conventions): string {
  const figure = readText(value, MAX_NAME).replace(/ ?%$/, '');
  const plain = decimal === 'comma' ? figure.replace(',', '.') : figure;
  if (/^\d{1,3}(\.\d{1,4})?$/.test(plain) && Number(plain) <= 100) return plain;
  throw new BadValue('is not a percent from 0 to 100, with up to 4 places');
}
