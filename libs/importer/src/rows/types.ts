import type { EntryType } from '@app/domain';
import { asArgument, ImportError, quoted } from '../import-error';
import { BadValue } from './bad-value';
import { keyword } from './values';

/** What `--type-map` says of values, by their `keyword`. */
export type TypeMap = ReadonlyMap<string, EntryType | 'skip'>;

export const ADDS_CREDITS: Partial<Record<EntryType, boolean>> = {
  topup: true,
  refund: true,
  consume: false,
  expiry: false,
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

/** Other systems' words for types. They give away a column of types, but only `--type-map` makes them count. */
const LIKELY = new Map(
  Object.entries({
    topup: 'credit cr deposit grant bonus recharge refill',
    consume: 'debit dr charge usage use spend spent consumed deduct deduction withdrawal',
    refund: 'refunded',
    adjustment: 'adjust correction',
    expiry: 'expire expired expiration',
  }).flatMap(([type, words]) => words.split(' ').map((word) => [word, type as EntryType] as const)),
);
/** A bank's purchase takes money, and a vendor's adds credits. */
const EITHER_WAY = ['purchase', 'payment'];

export function typeNamed(word: string): EntryType | undefined {
  return TYPES.get(word);
}

export function likelyType(word: string): EntryType | undefined {
  return TYPES.get(word) ?? LIKELY.get(word);
}

export function isWordForType(word: string): boolean {
  return likelyType(word) !== undefined || EITHER_WAY.includes(word);
}

export function typeMapFor(value: string): string {
  return `--type-map ${asArgument(value)}=${likelyType(keyword(value)) ?? 'TYPE'}`;
}

export function unknownType(value: string): BadValue {
  return new BadValue(
    `is not topup, consume, refund, adjustment or expiry. Say what it means with ${typeMapFor(value)}`,
  );
}

export function parseTypeMap(pairs: readonly string[]): TypeMap {
  const map = new Map<string, EntryType | 'skip'>();
  for (const pair of pairs) {
    const [, value, name = ''] = /^(.{1,255})=([^=]{1,20})$/.exec(pair.trim()) ?? [];
    const type = keyword(name) === 'skip' ? 'skip' : typeNamed(keyword(name));
    if (!value || !type) {
      throw new ImportError(
        `--type-map takes VALUE=TYPE, where TYPE is topup, consume, refund, adjustment, expiry or skip, not ${quoted(pair)}`,
      );
    }
    if ((map.get(keyword(value)) ?? type) !== type)
      throw new ImportError(`--type-map gives ${quoted(value)} two types`);
    map.set(keyword(value), type);
  }
  return map;
}
