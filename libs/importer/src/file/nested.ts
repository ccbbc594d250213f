import { ImportError, quoted } from '../import-error';
import type { FileRow } from './columns';
import type { Mapping } from './mapping';

export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The object that a cell holds as JSON text, or else the cell as it is. */
export function parsedCell(cell: unknown): unknown {
  if (typeof cell !== 'string' || !cell.startsWith('{')) return cell;
  try {
    // Long numbers are quoted first, or parsing would round them.
    return JSON.parse(
      cell.replace(/"(?:[^"\\]|\\.)*"|(-?\d[\d.e+-]{15,})/gi, (token, long) => (long ? `"${token}"` : token)),
    );
  } catch {
    return cell;
  }
}

/** Adds to each row the values that the dotted paths of `--map` lead to. */
export async function* withNestedValues(rows: AsyncIterable<FileRow>, mapping: Mapping): AsyncGenerator<FileRow> {
  const [sought, found] = [new Set<string>(), new Set<string>()];
  for await (const whole of rows) {
    for (const row of oneForEachItem(whole)) {
      const { names, nested } = row.layout;
      const values = [...row.values];
      nested.forEach(({ field, index, path }, at) => {
        const value = path.reduce(inside, parsedCell(row.values[index]));
        (value === undefined ? sought : found).add(field);
        values[names.length - nested.length + at] = value;
      });
      yield { ...row, values };
    }
  }
  const lost = [...sought].find((field) => !found.has(field));
  if (lost) throw new ImportError(`--map ${lost}: no row has anything at ${quoted(mapping.columns.get(lost))}`);
}

/** A path that enters a list without a number reads every item of it, each as a row. */
function oneForEachItem(row: FileRow): FileRow[] {
  const entersList = ({ index, path }: FileRow['layout']['nested'][number]): boolean =>
    Array.isArray(row.values[index]) && !/^\d+$/.test(path[0] ?? '');
  const lists = new Set(row.layout.nested.filter(entersList).map(({ index }) => index));
  if (lists.size > 1) throw new ImportError(`${row.place}: --map reads from two lists, and only one can give the rows`);
  const [index] = lists;
  if (index === undefined) return [row];
  const items = row.values[index] as unknown[];
  return (items.length > 0 ? items : [null]).map((item) => ({ ...row, values: row.values.with(index, item) }));
}

function inside(holder: unknown, step: string): unknown {
  const holds = typeof holder === 'object' && holder !== null && Object.hasOwn(holder, step);
  return holds ? (holder as JsonObject)[step] : undefined;
}
