import type { FieldError } from '../errors/api-error';

const DATE = /^\d{4}-\d\d-\d\d$/;
const TIME = /^(\d{4}-\d\d-\d\d)T((?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d)(?:\.(\d+))?(Z|[+-](?:[01]\d|2[0-3]):[0-5]\d)$/i;

const EARLIEST = Date.parse('0001-01-01T00:00:00.000Z');
const LATEST = Date.parse('9999-12-31T23:59:59.999Z');

/** `Date` would take February 30 for March 2. */
function isOnCalendar(date: string): boolean {
  return new Date(`${date}T00:00:00Z`).getUTCDate() === Number(date.slice(8));
}

export function isDate(value: unknown): value is string {
  return typeof value === 'string' && DATE.test(value) && value >= '0001' && isOnCalendar(value);
}

/** An RFC 3339 time in UTC with milliseconds (finer digits are cut), or undefined for anything else. */
export function normaliseTime(value: unknown): string | undefined {
  const match = typeof value === 'string' ? TIME.exec(value) : null;
  if (!match) return undefined;
  const [, date = '', time, fraction = '', zone = ''] = match;
  if (!isOnCalendar(date)) return undefined;

  const instant = new Date(`${date}T${time}.${fraction.slice(0, 3).padEnd(3, '0')}${zone.toUpperCase()}`);
  return instant.getTime() >= EARLIEST && instant.getTime() <= LATEST ? instant.toISOString() : undefined;
}

/** One end of an inclusive range, in which a date stands for its whole day. */
export function normaliseBound(value: unknown, end: 'from' | 'to'): string | undefined {
  if (isDate(value)) return `${value}T${end === 'from' ? '00:00:00.000' : '23:59:59.999'}Z`;
  return normaliseTime(value);
}

/** A range that ends before it starts is a slip, which an empty answer would hide. */
export function checkRange({ from, to }: { from?: string; to?: string }): FieldError | undefined {
  return from && to && from > to ? { field: 'from', message: 'must not be after to' } : undefined;
}
