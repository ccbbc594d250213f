import { hash } from 'node:crypto';
import type { Body } from './rows/fields';
import type { Row } from './rows/row';

const KEY_LENGTH = 32;

/**
 * What a row says, however the file spelled it. Every import of a file without ids rests on this text:
 * change it, and files that are already in would be charged again.
 */
export function contentOf(row: Row): string {
  const [{ type }, { metadata = {}, ...fields }] = [row, asWritten(row)];
  const notes = Object.entries(metadata).map(([key, value]) => `${key.replaceAll('_', '')}=${unformatted(value)}`);
  const given = Object.entries(fields).filter(([, value]) => value !== undefined);
  return JSON.stringify([type, given.sort(([a], [b]) => (a < b ? -1 : 1)), notes.sort()]).replaceAll('\u00a0', ' ');
}

/**
 * The body without what the flags made of it. A row that is imported again with another `--scale`, or with or without
 * `--history` or `--overdraw`, keeps its key, so the ledger cannot take it for a second row.
 */
function asWritten({ type, body, written }: Row): Body {
  const { settled, overdraw, price, cost, ...fields } = type === 'adjustment' ? withEntryIdInMetadata(body) : body;
  if (written === undefined) return fields;
  const size = /^-?\d+$/.test(written) ? Number(written) : written;
  return { ...fields, [type === 'adjustment' ? 'delta' : 'amount']: size };
}

/** An adjustment as the first release sent it, which knew no reversals. */
export function withEntryIdInMetadata<B extends Body>({ entry_id, ...body }: B): Omit<B, 'entry_id'> {
  return entry_id === undefined ? body : { ...body, metadata: { ...(body as Body).metadata, entry_id } };
}

/** A spreadsheet that saves a file again also restyles the numbers and booleans of columns that the ledger keeps as text. */
function unformatted(value: string): string {
  if (/^-?\d[\d,. '\u00a0\u202f]*$/.test(value)) return value.replace(/[.,]00?$/, '').replace(/[^-\d]/g, '');
  return /^(true|false)$/i.test(value) ? value.toLowerCase() : value;
}

/** Equal for rows that the ledger would take for one and the same: 96 bits, as two numbers that sort quickly. */
export function identityOf(row: Row): [number, number] {
  const digest = hash('sha256', `${row.account}\0${row.id === undefined ? `\0${contentOf(row)}` : row.id}`, 'hex');
  return [parseInt(digest.slice(0, 12), 16), parseInt(digest.slice(12, 24), 16)];
}

/** The idempotency key of a row without an id. Keys belong to an account, so the account's name is no part of it. */
export function derivedKey(row: Row, occurrence: number, fileDigest: string): string {
  return `import:${hash('sha256', fileDigest + contentOf(row), 'base64url').slice(0, KEY_LENGTH)}:${occurrence}`;
}

/** What the keys of identical rows share. */
export function withoutOccurrence(key: string): string {
  return isDerivedKey(key) ? key.slice(0, key.lastIndexOf(':')) : key;
}

export function isDerivedKey(key: string): boolean {
  return /^import:[\w-]+:\d+$/.test(key);
}

/** A digest of a file's rows that does not depend on their order. */
export function rowsDigest(): { add(row: Row, namesItsAccount: boolean): void; value(): string } {
  let sum = 0n;
  return {
    add(row, namesItsAccount) {
      const text = JSON.stringify([namesItsAccount ? row.account : null, row.id, contentOf(row)]);
      sum += BigInt(`0x${hash('sha256', text, 'hex')}`);
    },
    value: () => sum.toString(16),
  };
}
