import { randomUUID } from 'node:crypto';

// Unguessable and never sent, so no text of a user's can pass for a marked number.
const MARK = randomUUID();
const MARKED = new RegExp(`"${MARK}(-?\\d+)"`, 'g');

/** JSON in which a bigint is a number with all its digits. Only a value that holds one pays for that. */
export function toJson(value: unknown): string {
  try {
    return JSON.stringify(value);
  } catch {
    const marked = JSON.stringify(value, (_, item: unknown) => (typeof item === 'bigint' ? `${MARK}${item}` : item));
    return marked.replace(MARKED, '$1');
  }
}
