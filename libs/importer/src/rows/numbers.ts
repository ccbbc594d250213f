import { currencyCoded } from '@app/currencies';
import Big from 'big.js';
import type { DecimalMark } from '../options';
import { BadValue, Undecided } from './bad-value';

const PLAIN = /^-?\d{1,15}$/;
const MAX_EXPONENT = 30;
/** What a spreadsheet leaves of a number too wide for its cell. */
const ROUNDED_BY_SPREADSHEET = /^\d[.,]\d{1,5}E\+(1[1-9]|[2-9]\d)$/;

const NOTATION: Record<DecimalMark, RegExp> = {
  point: /^(\d*|[1-9]\d{0,2}(?:[, ']\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?(?:e([+-]?\d+))?$/i,
  comma: /^(\d*|[1-9]\d{0,2}(?:[. ']\d{3})+)(?:,(\d*))?(?:e([+-]?\d+))?$/i,
};

/** A sign such as `€` or `US$`, or a code such as `EUR`, at either end of the digits. */
const CURRENCY =
  /^([-+(]? ?)([A-Z]{0,3}\p{Sc}|[A-Z]{3}) ?(?=[-(\d.,])|(?<=[\d)-]) ?([A-Z]{0,3}\p{Sc}|[A-Z]{3})(?=[)-]?$)/u;

/** Reads a number exactly, never through a double, so that nothing is rounded. */
export function readDecimal(value: unknown, decimal: DecimalMark | undefined): Big {
  if (typeof value === 'number' && Number.isFinite(value)) return new Big(value);
  if (typeof value !== 'string') throw new BadValue('is not a number');
  if (PLAIN.test(value)) return new Big(value);

  const { negative, digits } = partsOf(value);
  const marks = marksFitting(digits);
  if (marks.length === 0) throw new BadValue('is not a number');
  if (ROUNDED_BY_SPREADSHEET.test(digits)) {
    throw new BadValue('may have been rounded by a spreadsheet. Save the column with all its digits');
  }
  if (marks.length > 1 && !decimal && /[.,]/.test(digits)) {
    throw new Undecided(
      `could hold a decimal mark or a thousands separator. Say which mark is the decimal one with --decimal point or --decimal comma`,
    );
  }
  const [, whole = '', fraction = '', exponent = '0'] =
    NOTATION[marks.length > 1 ? (decimal ?? 'point') : (marks[0] ?? 'point')].exec(digits) ?? [];
  const mantissa = new Big(`${negative ? '-' : ''}0${whole.replace(/\D/g, '')}.${fraction}0`);
  // OpenAI writes nothing as 0E-6176.
  if (mantissa.eq(0)) return mantissa;
  if (Math.abs(Number(exponent)) > MAX_EXPONENT) throw new BadValue('is out of range');
  return mantissa.times(`1e${exponent}`);
}

export function readInteger(value: unknown, decimal: DecimalMark | undefined): bigint {
  if (typeof value === 'string' && PLAIN.test(value)) return BigInt(value);
  const number = readDecimal(value, decimal);
  if (!isWhole(number)) throw new BadValue('is not a whole number');
  return BigInt(number.toFixed());
}

export function isWhole(number: Big): boolean {
  return number.round(0).eq(number);
}

/** The currency sign or code beside a number, and whether the number is written with decimals, as money is. */
export function currencyOf(value: unknown): { currency?: string; hasDecimals?: boolean } {
  if (typeof value !== 'string' || PLAIN.test(value)) return {};
  const { currency, digits } = partsOf(value);
  return { currency, hasDecimals: /[.,](\d\d?|\d{4,})$/.test(digits) };
}

/** The decimal mark that a value proves its file to use, if it can be read in only one way. */
export function decimalMarkShownBy(value: string): DecimalMark | undefined {
  const marks = marksFitting(partsOf(value).digits);
  return marks.length === 1 ? marks[0] : undefined;
}

function marksFitting(digits: string): DecimalMark[] {
  if (!/^[.,]?\d/.test(digits) || digits.length > 60) return [];
  // Scientific notation never groups thousands.
  if (/^\d+[.,]\d+e[+-]?\d+$/i.test(digits)) return [digits.includes(',') ? 'comma' : 'point'];
  return (['point', 'comma'] as const).filter((mark) => NOTATION[mark].test(digits));
}

function partsOf(value: string): { negative: boolean; digits: string; currency?: string } {
  const whole = value
    .normalize('NFKC')
    .replace(/[−–]/g, '-')
    .replace(/’/g, "'")
    .replace(/ ?credits?$/i, '');
  const [found = '', sign = '', before, after] = CURRENCY.exec(whole) ?? [];
  const name = before ?? after;
  const currency = name && (/\p{Sc}/u.test(name) || currencyCoded(name)) ? name : undefined;
  const text = currency ? whole.replace(found, sign) : whole;
  // Accountants write a negative in brackets, or with the minus behind it.
  const [, leading, bracketed, trailing] = /^(?:-(.+)|\((.+)\)|(.+)-)$/.exec(text) ?? [];
  const negated = leading ?? bracketed ?? trailing;
  return { negative: negated !== undefined, digits: (negated ?? text.replace(/^\+/, '')).trim(), currency };
}
