import { createHash } from 'node:crypto';
import type { Dice } from '../support/dice';

/** Four bytes a character, and too random for PostgreSQL to compress into an index. */
export function wideText(dice: Dice, length: number): string {
  const noise = createHash('shake128', { outputLength: 3 * length })
    .update(String(dice.int(0, 1e9)))
    .digest();
  return String.fromCodePoint(...Array.from({ length }, (_, at) => 0x10000 + (noise.readUIntBE(3 * at, 3) >> 4)));
}

export const EDGE_TIMES = [
  '0001-01-01T00:00:00Z',
  '0001-01-01T00:00:00+23:59',
  '0099-12-31T23:59:59.999Z',
  '1582-10-10T12:00:00-00:00',
  '1969-12-31T23:59:59.9999999Z',
  '2024-02-29t23:59:59z',
  '9999-12-31T23:59:59.999Z',
  '9999-12-31T23:59:59-23:59',
];
export const EDGE_DAYS = ['0001-01-01', '0001-01-07', '0099-12-31', '1582-10-10', '2024-02-29', '9999-12-31'];
export const ODD_TEXT = [
  'a',
  ' ',
  'null',
  '%',
  '_',
  '\\',
  '\\u0000',
  "'",
  '"',
  '{a,b}',
  '$1',
  '=1+1',
  '\n',
  '\u202e',
  '\uffff',
  'constructor',
  '__proto__',
  '..',
  '/',
  '?#',
];

export const EDGE_COSTS = [
  '0',
  '0.000000000001',
  '0.999999999999',
  '1.50',
  '999999999999999.999999999999',
  '1000000000000000',
];

const BAD_COSTS = ['.5', '5.', '-0.5', '+1', '1,5', '0.0000000000001', '1000000000000000.1', '1.5e3', ' 1', '1\n'];
const CURRENCIES = ['usd', 'XXX', 'ZZZ', 'US', 'ıdr', 'ſek', '840'];
const RATES = [{ credits: 1, per: 0 }, { credits: -1 }, { calls: 1 }, { calls: { credits: 1e15 } }, { amount: 1 }];
const NUMBERS = [0, -1, 0.5, 1001, 2 ** 15, 2 ** 31, 1e15, 1e15 + 1, 2 ** 53 - 1, 2 ** 53, 2 ** 63, 1e308, -1e15];
const DIGITS = [
  '',
  '-0',
  '007',
  '1e3',
  '0x10',
  '1.0',
  'NaN',
  '٣',
  '9223372036854775808',
  '9'.repeat(40),
  '9'.repeat(400),
];
const BAD_TIMES = [
  '0000-01-01',
  '2026-02-30',
  '10000-01-01T00:00:00Z',
  '2026-06-30T23:59:60Z',
  '2026-05-02T08:00:00',
  'infinity',
];
const BAD_TEXT = ['\0', 'a\0b', '\ud800', '\udc00a', 'x'.repeat(256), 'x'.repeat(1001)];
const UUIDS = ['00000000-0000-0000-0000-000000000000', 'FFFFFFFF-FFFF-FFFF-FFFF-FFFFFFFFFFFF', '0'.repeat(32)];
const SHAPES: unknown[] = [null, true, [], {}, [null], [[1]], { a: {} }, { toString: 1 }, { length: 1e9 }];
const KINDS = [NUMBERS, DIGITS, EDGE_TIMES, EDGE_DAYS, BAD_TIMES, ODD_TEXT, BAD_TEXT, UUIDS, SHAPES];

/** A value that is at some field's limit, or just past it, or of another kind altogether. */
export function anyValue(dice: Dice): unknown {
  if (dice.chance(5)) return wideText(dice, dice.pick([255, 256]));
  return dice.pick(dice.pick(KINDS));
}

/** Likewise, but mostly of the kind that the field takes, which gets further than a check of its type. */
export function aValueLike(dice: Dice, name: string, valid: unknown): unknown {
  if (dice.chance(30)) return anyValue(dice);
  if (name === 'cost') return dice.pick([...BAD_COSTS, ...DIGITS]);
  if (name === 'currency') return dice.pick(CURRENCIES);
  if (typeof valid === 'number') return dice.pick(NUMBERS);
  if (typeof valid === 'object') return dice.pick([...SHAPES, ...RATES]);
  return /^\d{4}-/.test(String(valid)) ? dice.pick([...BAD_TIMES, ...EDGE_TIMES, ...EDGE_DAYS]) : anyValue(dice);
}

/** The same bytes with a few changed, dropped, doubled or put in. */
export function mutateBytes(dice: Dice, bytes: Buffer, inserts: readonly string[]): Buffer {
  const at = dice.int(0, bytes.length);
  const end = Math.min(bytes.length, at + dice.int(1, 12));
  const splice = (from: number, to: number, middle: Buffer) =>
    Buffer.concat([bytes.subarray(0, from), middle, bytes.subarray(to)]);
  return dice.weighted(
    [2, () => splice(at, at + 1, Buffer.of(dice.int(0, 255)))],
    [2, () => splice(at, end, Buffer.of())],
    [1, () => splice(at, at, bytes.subarray(at, end))],
    [4, () => splice(at, at, Buffer.from(dice.pick(inserts)))],
    [1, () => bytes.subarray(0, at)],
  )();
}
