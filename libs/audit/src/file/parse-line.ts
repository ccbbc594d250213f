import type { Change, SealedEvent } from '@app/journal';
import { isObject, isUuid, isWhole } from '../values';

const STRING = /"[^"\\]*(?:\\.[^"\\]*)*"/g;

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
  let rewritten: string;
  try {
    value = JSON.parse(text);
    rewritten = JSON.stringify(value);
  } catch {
    return 'is not JSON, or is cut short';
  }
  if (!isObject(value) || !fits(value)) return `is not ${what}`;
  // Only the last value of a repeated key would be hashed, while a reader may well believe the first.
  if (rewritten !== text && countStrings(rewritten) !== countStrings(text)) return 'has a key twice';
  return value as T;
}

function countStrings(json: string): number {
  return json.match(STRING)?.length ?? 0;
}
