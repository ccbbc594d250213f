import { ImportError, quoted } from '../import-error';
import { bare, locate, type Mapping } from './mapping';

/** Which column holds each field, and the metadata key of each of the others. */
export interface Layout {
  /** The file's columns, and then one for each of `nested`. */
  names: readonly string[];
  fields: ReadonlyMap<string, number>;
  extras: ReadonlyMap<string, number>;
  /** The dotted paths of `--map`, each into the JSON of the column at `index`. */
  nested: readonly { field: string; index: number; path: readonly string[] }[];
  isJson?: boolean;
}

/** One row of a file, before its values are understood. */
export interface FileRow {
  /** Where it is, for messages: `line 7`. */
  place: string;
  layout: Layout;
  values: readonly unknown[];
  /** It comes from a saved API response, and those list the newest first. */
  listed?: boolean;
  /** By column, what a workbook shows to be amiss with a cell. */
  flaws?: ReadonlyMap<number, Flaw>;
  /** The columns whose value is that of a merged cell above. */
  merged?: readonly number[];
}

/** A `formula` has no result, and a `placeholder` has one that its writer did not work out. */
export type Flaw = 'error' | 'formula' | 'placeholder' | 'rounded';

/** The row as earlier releases read it, which took the rest of a merged cell for empty. */
export function withoutMerged(row: FileRow): FileRow {
  const { merged, values } = row;
  return merged ? { ...row, values: values.map((value, index) => (merged.includes(index) ? '' : value)) } : row;
}

export function cellOf({ layout, values }: FileRow, field: string): unknown {
  return filled(values[layout.fields.get(field) ?? -1]);
}

export function columnOf({ layout }: FileRow, field: string): string {
  return layout.names[layout.fields.get(field) ?? -1] ?? field;
}

export function filled(value: unknown): unknown {
  return (typeof value === 'string' ? value.trim() || undefined : value) ?? undefined;
}

export function layoutOf(columns: readonly string[], mapping: Mapping, place: string): Layout {
  const names = [...columns];
  const fields = new Map<string, number>();
  const nested: Layout['nested'][number][] = [];
  for (const [field, column] of mapping.columns) {
    const found = locate(column, columns);
    if (!found) continue;
    if (found.path.length > 0) nested.push({ field, ...found });
    fields.set(field, found.path.length > 0 ? names.push(column) - 1 : found.index);
  }

  const keys = columns.map(bare);
  const among = (set: ReadonlySet<string>): number[] => keys.flatMap((key, index) => (set.has(key) ? index : []));
  const holders = nested.map(({ index }) => index).filter((index) => keys[index] !== 'metadata');
  const spokenFor = new Set([...fields.values(), ...holders, ...among(mapping.kept), ...among(mapping.ignored)]);
  const { rivals, essential } = mapping.vocabulary;
  const outranked = rivals.some((field) => mapping.columns.has(field)) ? rivals : [];

  for (const known of [mapping.ownNames, mapping.aliases, mapping.lastResorts]) {
    if (known === mapping.lastResorts && essential.some((field) => fields.has(field))) break;
    const settled = new Set([...mapping.columns.keys(), ...fields.keys(), ...outranked]);
    keys.forEach((key, index) => {
      const field = known.get(key);
      if (!field || settled.has(field) || spokenFor.has(index)) return;
      const rival = fields.get(field);
      if (rival !== undefined) {
        const both = `${quoted(names[rival])} and ${quoted(names[index])}`;
        throw new ImportError(
          `${place}: the columns ${both} could both be ${field}. Choose with --map ${field}=COLUMN`,
        );
      }
      fields.set(field, index);
    });
  }
  return { names, fields, nested, extras: extrasOf(names, new Set([...fields.values(), ...among(mapping.ignored)])) };
}

function extrasOf(names: readonly string[], taken: ReadonlySet<number>): Map<string, number> {
  const extras = new Map<string, number>();
  names.forEach((name, index) => {
    // A first column with no name is the row number that pandas and R add.
    if (taken.has(index) || (index === 0 && name === '')) return;
    const key = metadataKey(name) || `column_${index + 1}`;
    extras.set(extras.has(key) ? `${key}_${index + 1}` : key, index);
  });
  return extras;
}

/** In snake case, so that a file gives the same metadata however its header is spelled. */
function metadataKey(name: string): string {
  return name
    .normalize('NFC')
    .trim()
    .replace(/^metadata\./i, '')
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1_$2')
    .toLowerCase()
    .replace(/[\s-]+/g, '_');
}
