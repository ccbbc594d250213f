import type { Change, SealedEvent } from '@app/journal';
import { isObject, isUuid, isWhole } from '../values';

/** Far past any event, and well within the stack that hashing it takes. */
const MAX_DEPTH = 100;

/** The event on a line, or else what the line is. Only what is needed to name a fault is checked here. */
export function parseEvent(text: string): SealedEvent | string {
  const isEvent = ({ position, account_id }: Record<string, unknown>): boolean =>
    Number.isSafeInteger(position) && isUuid(account_id);
  return parse(text, isEvent, 'an event with a position and an account_id');
}

export function parseChange(text: string): Change | string {
  return parse(text, ({ number }) => isWhole(number), 'a change with a number');
}

function parse<T>(text: string, fits: (value: Record<string, unknown>) => boolean, what: string): T | string {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    return 'is not JSON, or is cut short';
  }
  if (!isObject(value) || !fits(value)) return `is not ${what}`;
  const kept = stringsIn(value, MAX_DEPTH);
  if (kept === Infinity) return `is nested more than ${MAX_DEPTH} deep`;
  // Only the last value of a repeated key would be hashed, while a reader may well believe the first.
  return kept === stringsWritten(text) ? (value as T) : 'has a key twice';
}

/** Keys count too. Past the depth, it is infinite. */
function stringsIn(value: unknown, depth: number): number {
  if (typeof value !== 'object' || value === null) return typeof value === 'string' ? 1 : 0;
  if (depth === 0) return Infinity;
  let count = 0;
  if (Array.isArray(value)) for (const item of value) count += stringsIn(item, depth - 1);
  else for (const key in value) count += 1 + stringsIn((value as Record<string, unknown>)[key], depth - 1);
  return count;
}

function stringsWritten(json: string): number {
  const bare = json.includes('\\') ? json.replace(/\\./g, '') : json;
  let quotes = 0;
  for (let at = bare.indexOf('"'); at >= 0; at = bare.indexOf('"', at + 1)) quotes += 1;
  return quotes / 2;
}
