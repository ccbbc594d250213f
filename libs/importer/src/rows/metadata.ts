import { isObject, parsedCell } from '../file/nested';
import { quoted } from '../import-error';
import { BadValue, explaining } from './bad-value';
import { MAX_NAME, readText } from './values';

const MAX_KEYS = 50;
const MAX_VALUE = 500;

/** Joins a row's `metadata` cell, an object or its JSON, with the cells that are no field of its command. */
export function readMetadata(given: unknown, others: [string, unknown][]): Record<string, string> | undefined {
  if (given === undefined && others.length === 0) return undefined;
  const metadata = new Map<string, string>();
  for (const [key, value] of [...entriesOf(given), ...others]) {
    if (value === null) continue;
    const text = explaining(
      key,
      value,
      () => readText(typeof value === 'object' ? JSON.stringify(value) : value, MAX_VALUE),
      'To leave the column out, pass --ignore COLUMN',
    );
    if (key === '' || key === '__proto__') throw new BadValue(`metadata cannot have the key ${quoted(key)}`);
    const name = explaining('the metadata key', key, () => readText(key, MAX_NAME));
    if ((metadata.get(name) ?? text) !== text) throw new BadValue(`metadata has two values for ${quoted(key)}`);
    metadata.set(name, text);
  }
  if (metadata.size > MAX_KEYS) {
    throw new BadValue(
      `the row has ${metadata.size} metadata values, over the limit of ${MAX_KEYS}. Leave some out with --ignore COLUMN`,
    );
  }
  return metadata.size === 0 ? undefined : Object.fromEntries([...metadata].sort(([a], [b]) => (a < b ? -1 : 1)));
}

function entriesOf(given: unknown): [string, unknown][] {
  if (given === undefined) return [];
  const parsed = parsedCell(given);
  return isObject(parsed) ? Object.entries(parsed) : [['metadata', given]];
}
