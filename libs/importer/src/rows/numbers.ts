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

/** Reads a whole number exactly, never through a double, so that nothing is rounded. */
export function readInteger(value: unknown, decimal: DecimalMark | undefined): bigint {
  if (typeof value === 'number') {
    if (Number.isInteger(value)) return BigInt(value);
    throw new BadValue('is not a whole number');
  }
  if (typeof value !== 'string') throw new BadValue('is not a number');
  if (PLAIN.test(value)) return BigInt(value);

  const { negative, digits } = withoutSign(value);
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
  if (Math.abs(Number(exponent)) > MAX_EXPONENT) throw new BadValue('is out of range');

  const mantissa = BigInt(whole.replace(/\D/g, '') + fraction) * (negative ? -1n : 1n);
  const shift = Number(exponent) - fraction.length;
  const scale = 10n ** BigInt(Math.abs(shift));
  if (shift >= 0) return mantissa * scale;
  if (mantissa % scale !== 0n) throw new BadValue('is not a whole number');
  return mantissa / scale;
}

/** The decimal mark that a value proves its file to use, if it can be read in only one way. */
export function decimalMarkShownBy(value: string): DecimalMark | undefined {
  const marks = marksFitting(withoutSign(value).digits);
  return marks.length === 1 ? marks[0] : undefined;
}

function marksFitting(digits: string): DecimalMark[] {
  if (!/^[.,]?\d/.test(digits) || digits.length > 60) return [];
  // Scientific notation never groups thousands.
  if (/^\d+[.,]\d+e[+-]?\d+$/i.test(digits)) return [digits.includes(',') ? 'comma' : 'point'];
  return (['point', 'comma'] as const).filter((mark) => NOTATION[mark].test(digits));
}

function withoutSign(value: string): { negative: boolean; digits: string } {
  const text = value
    .normalize('NFKC')
    .replace(/[−–]/g, '-')
    .replace(/’/g, "'")
    .replace(/ ?credits?$/i, '');
  // Accountants write a negative in brackets, or with the minus behind it.
  const [, leading, bracketed, trailing] = /^(?:-(.+)|\((.+)\)|(.+)-)$/.exec(text) ?? [];
  const negated = leading ?? bracketed ?? trailing;
  return { negative: negated !== undefined, digits: (negated ?? text.replace(/^\+/, '')).trim() };
}
