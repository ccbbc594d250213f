import { isUuid as hasUuidShape } from '@app/ledger';
import { isUtf8 } from 'node:buffer';
import { invalid } from '../errors/api-error';

/** The length of names, ids and keys. */
export const MAX_NAME = 255;

const NOT_ASCII = /[\x80-\uffff]/;

export function isUuid(value: unknown): value is string {
  return typeof value === 'string' && hasUuidShape(value);
}

/** Whether PostgreSQL and UTF-8 can hold the text exactly as it is. */
export function isStorable(text: string): boolean {
  return text.isWellFormed() && !text.includes('\0');
}

/** What is wrong with a text, if anything is. Lengths count characters, of which one may take two of a string's units. */
export function textFault(value: unknown, min: number, max: number): string | undefined {
  if (typeof value === 'string') {
    if (!isStorable(value)) return 'must not contain U+0000 or a lone surrogate';
    const fits = value.length <= max || (value.length <= 2 * max && [...value].length <= max);
    if (fits && value.length >= min) return undefined;
  }
  return min > 0 ? `must be text of ${min} to ${max} characters` : `must be text of at most ${max} characters`;
}

/** A caller's name for a field, made fit to be quoted in an error. */
export function printable(name: string): string {
  return name.slice(0, 100).toWellFormed().replaceAll('\0', '\uFFFD');
}

export function readName(field: string, value: unknown): string {
  const fault = textFault(value, 1, MAX_NAME);
  if (fault) throw invalid(field, fault);
  return value as string;
}

/** Node reads a header as Latin-1. Read as UTF-8, a key in a header equals the same key in a body. */
export function decodeHeader(name: string, value: string): string {
  if (!NOT_ASCII.test(value)) return value;
  const bytes = Buffer.from(value, 'latin1');
  if (!isUtf8(bytes)) throw invalid(name, 'is not valid UTF-8');
  return bytes.toString();
}

/** The query parser would keep a broken escape as it stands, and so search for text that nobody meant. */
export function checkUrl(url: string): void {
  if (NOT_ASCII.test(url)) throw invalid('url', 'must be percent-encoded UTF-8');
  if (url.includes('%') && !isStorable(percentDecode('url', url))) throw invalid('url', 'must not contain U+0000');
}

export function percentDecode(field: string, text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw invalid(field, 'must be percent-encoded UTF-8');
  }
}
