import type { EntryType } from '@app/domain';
import Big from 'big.js';
import type { Mapping } from '../file/mapping';
import { ImportError } from '../import-error';
import type { FileOptions, ReadOptions } from '../options';
import { BadValue, explaining } from './bad-value';
import { parseTypeMap, typeNamed, type TypeMap } from './types';
import { accountName, keyword, MAX_NAME, readText } from './values';

/** What the flags say of rows. */
export interface Terms {
  account?: string;
  /** Of rows that name none. Without it they are consumptions. */
  type?: EntryType | 'by-sign';
  typeMap: TypeMap;
  scale?: Big;
  price?: string;
  history: boolean;
  skipEmpty: boolean;
  overdraw: boolean;
  undated: ReadOptions['undated'];
  /** Whether an adjustment's `entry_id` makes it a reversal, and is not just metadata. */
  reverses: boolean;
}

export function termsOf(options: ReadOptions, { columns }: Mapping): Terms {
  const { history = false, skipEmpty = false, overdraw = false } = options;
  if (history && (options.price !== undefined || columns.has('price'))) {
    throw new ImportError('--history needs the amounts that were paid, so it cannot go with a price');
  }
  if (options.price !== undefined && columns.has('cost')) {
    throw new ImportError('--price and --map cost both say what a row costs. Choose one');
  }
  const hasSides = columns.has('debit') || columns.has('credit');
  if (hasSides && (columns.has('amount') || columns.has('delta'))) {
    throw new ImportError('--map debit and --map credit take the place of amount and delta. Choose one way');
  }
  return {
    account: readFlag('--account', options.account, accountName),
    type: readFlag('--type', options.type, defaultType) ?? (hasSides ? 'by-sign' : undefined),
    typeMap: parseTypeMap(options.typeMap ?? []),
    scale: scaleOf(options),
    price: readFlag('--price', options.price, (name) => readText(name, MAX_NAME)),
    history,
    skipEmpty,
    overdraw,
    undated: options.undated,
    reverses: columns.has('entry_id'),
  };
}

export function scaleOf({ scale }: FileOptions): Big | undefined {
  return readFlag('--scale', scale, factor);
}

function readFlag<T>(flag: string, value: string | undefined, read: (text: string) => T): T | undefined {
  if (value === undefined) return undefined;
  if (value.trim() === '') throw new ImportError(`${flag} is empty`);
  try {
    return explaining(flag, value, () => read(value.trim()));
  } catch (error) {
    throw error instanceof BadValue ? new ImportError(error.message) : error;
  }
}

function defaultType(text: string): EntryType | 'by-sign' {
  const type = keyword(text) === 'bysign' ? 'by-sign' : typeNamed(keyword(text));
  if (type) return type;
  throw new BadValue('is not topup, consume, refund, adjustment, expiry or by-sign');
}

function factor(text: string): Big {
  if (/^(\d{1,20}|\d{0,20}\.\d{1,20})(e-?\d\d?)?$/i.test(text) && new Big(text).gt(0)) return new Big(text);
  throw new BadValue('is not a number above 0, such as 100 or 0.001');
}
