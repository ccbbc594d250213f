import { MAX_AMOUNT, type EntryType } from '@app/domain';
import type { Conventions } from '../options';
import { BadValue } from './bad-value';
import { readInteger } from './numbers';
import { readTime } from './times';

export const MAX_NAME = 255;
const MAX_TEXT = 1000;
export const UUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i;

type Reader<T> = (value: unknown, conventions: Conventions) => T;

/** How each field is read, within the limits that the server sets. */
const READERS = {
  id: text(MAX_NAME),
  account: name,
  type: entryType,
  amount: integer(-MAX_AMOUNT, MAX_AMOUNT),
  delta: integer(-MAX_AMOUNT, MAX_AMOUNT),
  occurred_at: time,
  reason: text(MAX_TEXT),
  metadata: (value: unknown): unknown => value,
  category: text(MAX_NAME),
  expires_at: time,
  priority: integer(0, 100),
  stripe_invoice_id: text(MAX_NAME),
  member: name,
  asset_id: uuid,
  agent_id: text(MAX_NAME),
  agent_name: text(MAX_NAME),
  agent_type: oneOf('main', 'subagent'),
  source: oneOf('web', 'api'),
  provider: text(MAX_NAME),
  model: text(MAX_NAME),
  conversation_id: text(MAX_NAME),
  description: text(MAX_TEXT),
  input_tokens: integer(0, MAX_AMOUNT),
  cached_input_tokens: integer(0, MAX_AMOUNT),
  output_tokens: integer(0, MAX_AMOUNT),
  tool_call_count: integer(0, MAX_AMOUNT),
  entry_id: text(MAX_NAME),
  grant_id: text(MAX_NAME),
} satisfies Record<string, Reader<unknown>>;

export type Field = keyof typeof READERS;
export type ValueOf<F extends Field> = ReturnType<(typeof READERS)[F]>;

export const FIELDS = Object.keys(READERS) as Field[];
const COUNTS = ['input_tokens', 'cached_input_tokens', 'output_tokens', 'tool_call_count'] as const;
export const NUMBER_FIELDS: ReadonlySet<Field> = new Set(['amount', 'delta', 'priority', ...COUNTS]);
export const TIME_FIELDS: ReadonlySet<Field> = new Set(['occurred_at', 'expires_at']);

export const COMMON_FIELDS: readonly Field[] = [
  'id',
  'account',
  'type',
  'amount',
  'delta',
  'occurred_at',
  'reason',
  'metadata',
];

/** The fields that only one command takes. */
export const OWN_FIELDS: Record<EntryType, readonly Field[]> = {
  topup: ['category', 'expires_at', 'priority', 'stripe_invoice_id'],
  consume: [
    'member',
    'asset_id',
    'agent_id',
    'agent_name',
    'agent_type',
    'source',
    'provider',
    'model',
    'conversation_id',
    'description',
    ...COUNTS,
  ],
  refund: ['entry_id'],
  adjustment: [],
  expiry: ['grant_id'],
};

const TYPES = new Map<string, EntryType>([
  ['topup', 'topup'],
  ['consume', 'consume'],
  ['consumeasset', 'consume'],
  ['consumption', 'consume'],
  ['refund', 'refund'],
  ['adjustment', 'adjustment'],
  ['expiry', 'expiry'],
]);

export function readField<F extends Field>(field: F, value: unknown, conventions: Conventions): ValueOf<F> {
  return (READERS[field] as Reader<unknown>)(value, conventions) as ValueOf<F>;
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

function text(maxLength: number): Reader<string> {
  return (value) => readText(value, maxLength);
}

function name(value: unknown): string {
  const result = readText(value, MAX_NAME);
  return UUID.test(result) ? result.toLowerCase() : result;
}

function uuid(value: unknown): string {
  if (typeof value === 'string' && UUID.test(value)) return value.toLowerCase();
  throw new BadValue('is not a UUID. To keep the column as metadata, pass --keep COLUMN');
}

function integer(min: number, max: number): Reader<number> {
  return (value, { decimal }) => {
    const result = readInteger(value, decimal);
    if (result < min || result > max)
      throw new BadValue(result < min && min === 0 ? 'is negative' : `is over the limit of ${max}`);
    return Number(result);
  };
}

function time(value: unknown, { dateOrder }: Conventions): string {
  return new Date(readTime(value, dateOrder)).toISOString();
}

export function keyword(value: unknown): string {
  return readText(value, MAX_NAME)
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[-_. ]/g, '');
}

function oneOf(...words: string[]): Reader<string> {
  return (value) => {
    const word = keyword(value);
    if (words.includes(word)) return word;
    throw new BadValue(`is not ${words.join(' or ')}. To keep the column as metadata, pass --keep COLUMN`);
  };
}

function entryType(value: unknown): EntryType {
  const type = TYPES.get(keyword(value));
  if (type) return type;
  throw new BadValue(
    'is not topup, consume, refund, adjustment or expiry. To keep the column as metadata, pass --keep COLUMN',
  );
}
