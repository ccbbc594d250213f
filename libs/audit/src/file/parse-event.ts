import type { SealedEvent } from '@app/journal';

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;
const STRING = /"[^"\\]*(?:\\.[^"\\]*)*"/g;

/** The event on a line, or else what the line is. Only what is needed to name a fault is checked here. */
export function parseEvent(text: string): SealedEvent | string {
  let value: Partial<SealedEvent> | null;
  let rewritten: string;
  try {
    value = JSON.parse(text) as Partial<SealedEvent> | null;
    rewritten = JSON.stringify(value);
  } catch {
    return 'is not JSON, or is cut short';
  }
  if (!Number.isSafeInteger(value?.position) || typeof value?.account_id !== 'string' || !UUID.test(value.account_id)) {
    return 'is not an event with a position and an account_id';
  }
  // Only the last value of a repeated key would be hashed, while a reader may well believe the first.
  if (rewritten !== text && countStrings(rewritten) !== countStrings(text)) return 'has a key twice';
  return value as SealedEvent;
}

function countStrings(json: string): number {
  return json.match(STRING)?.length ?? 0;
}
