import { type CustomTypesConfig, types } from 'pg';

type Parser = (text: string) => unknown;

const IN_UTC = /^(\d{4}-\d\d-\d\d) (\d\d:\d\d:\d\d)(?:\.(\d{1,3})\d*)?\+00$/;
const TIMESTAMPTZ = /^(\d+)-(\d\d)-(\d\d) (\d\d):(\d\d):(\d\d)(?:\.(\d+))?([+-])(\d\d)(?::(\d\d))?(?::(\d\d))?( BC)?$/;

/** In a session's zone, years 1 and 9999 can spill into 1 BC and 10000, and old offsets have seconds. */
export function parseInstant(text: string): string {
  const inUtc = IN_UTC.exec(text);
  if (inUtc) return `${inUtc[1]}T${inUtc[2]}.${(inUtc[3] ?? '').padEnd(3, '0')}Z`;

  const match = TIMESTAMPTZ.exec(text);
  if (!match) return text; // infinity and -infinity
  const part = (index: number): number => Number(match[index] ?? 0);
  const milliseconds = Number((match[7] ?? '').padEnd(3, '0').slice(0, 3));
  const offsetSeconds = (match[8] === '-' ? -1 : 1) * (part(9) * 3600 + part(10) * 60 + part(11));

  const instant = new Date(0);
  instant.setUTCFullYear(match[12] ? 1 - part(1) : part(1), part(2) - 1, part(3));
  instant.setUTCHours(part(4), part(5), part(6) - offsetSeconds, milliseconds);
  return instant.toISOString();
}

function parseInt8(text: string): number {
  const value = Number(text);
  if (!Number.isSafeInteger(value)) throw new RangeError('A bigint past 2^53 would lose digits: cast it to numeric.');
  return value;
}

/** Sums of credits are whole. Anything else, such as an average or an age in seconds, is a plain number. */
function parseNumeric(text: string): bigint | number {
  const whole = /^(-?\d+)(?:\.0*)?$/.exec(text)?.[1];
  return whole === undefined ? Number(text) : BigInt(whole);
}

const builtIn = types.getTypeParser as (oid: number, format?: string) => Parser;
const parseTextArray = builtIn(1009);

const parseBytes = builtIn(types.builtins.BYTEA);

/** In hex, as they are written. */
function parseBytea(text: string): string {
  return text.startsWith('\\x') ? text.slice(2) : (parseBytes(text) as Buffer).toString('hex');
}

function arrayOf(parse: Parser): Parser {
  const each = (item: unknown): unknown =>
    Array.isArray(item) ? item.map(each) : typeof item === 'string' ? parse(item) : item;
  return (text) => each(parseTextArray(text));
}

/** The events of one transaction share their times. */
function rememberingLast(parse: Parser): Parser {
  let last: { text: string; value: unknown } | undefined;
  return (text) => {
    if (text !== last?.text) last = { text, value: parse(text) };
    return last.value;
  };
}

const parsers = new Map<number, Parser>([
  [types.builtins.INT8, parseInt8],
  [types.builtins.NUMERIC, parseNumeric],
  [types.builtins.BYTEA, parseBytea],
  [types.builtins.DATE, String],
  [types.builtins.TIMESTAMPTZ, rememberingLast(parseInstant)],
  [1016, arrayOf(parseInt8)],
  [1231, arrayOf(parseNumeric)],
  [1182, parseTextArray],
  [1185, arrayOf(parseInstant)],
]);

export const typeParsers: CustomTypesConfig = {
  getTypeParser: (oid: number, format?: string) => parsers.get(oid) ?? builtIn(oid, format),
};
