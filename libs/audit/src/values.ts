import type { Instant } from '@app/domain';

// What is being audited may hold anything, whatever its type says.

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;
const INSTANT = /^\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])T([01]\d|2[0-3]):[0-5]\d:[0-5]\d\.\d{3}Z$/;

export function isObject(value: unknown): value is Readonly<Record<string, unknown>> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function isText(value: unknown): value is string {
  return typeof value === 'string';
}

export function isUuid(value: unknown): value is string {
  return isText(value) && UUID.test(value);
}

export function isWhole(value: unknown, least = 0, most = Number.MAX_SAFE_INTEGER): value is number {
  return Number.isInteger(value) && (value as number) >= least && (value as number) <= most;
}

/** Only in this form is text order time order. */
export function isInstant(value: unknown): value is Instant {
  if (!isText(value) || !INSTANT.test(value)) return false;
  const day = Number(value.slice(8, 10));
  return day <= 28 || new Date(value).getUTCDate() === day;
}

/** A decimal in a string, with up to 4 places. */
export function isPercent(value: unknown, most: number): value is string {
  return isText(value) && /^\d{1,5}(\.\d{1,4})?$/.test(value) && Number(value) <= most;
}

/** An `only_for`. */
export function isNames(value: unknown): value is readonly string[] {
  return Array.isArray(value) && isWhole(value.length, 1, 20) && value.every((name) => isText(name) && name !== '');
}
