import { ImportError, quoted } from '../import-error';
import type { ReadOptions } from '../options';
import { FIELDS, type Field } from '../rows/fields';

/** The published APIs' names for fields. A column with the field's own name comes first. */
const ALIASES: Record<string, Field> = {
  account_id: 'account',
  credits_deducted_cents: 'amount',
  credits_consumed: 'amount',
  created_at: 'occurred_at',
  timestamp: 'occurred_at',
  model_id: 'model',
  query_summary: 'description',
  idempotency_key: 'id',
};

const OWN_NAMES = new Map(FIELDS.map((field) => [bare(field), field]));
const OTHER_NAMES = new Map(Object.entries(ALIASES).map(([alias, field]) => [bare(alias), field]));

/** What the flags say of columns. Those kept or ignored go by their `bare` names. */
export interface Mapping {
  columns: ReadonlyMap<Field, string>;
  kept: ReadonlySet<string>;
  ignored: ReadonlySet<string>;
}

/** Which column holds each field, and the metadata key of each of the others. */
export interface Layout {
  names: readonly string[];
  fields: ReadonlyMap<Field, number>;
  extras: ReadonlyMap<string, number>;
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
}

export function parseMapping({ map = [], keep = [], ignore = [] }: ReadOptions): Mapping {
  const columns = new Map<Field, string>();
  for (const pair of map) {
    const [, name, column] = /^([^=]+)=(.*\S.*)$/.exec(pair) ?? [];
    if (!name || !column) throw new ImportError(`--map takes FIELD=COLUMN, not ${quoted(pair)}`);
    const field = OWN_NAMES.get(bare(name)) ?? OTHER_NAMES.get(bare(name));
    if (!field) throw new ImportError(`--map: ${quoted(name)} is not a field. The fields are ${FIELDS.join(', ')}`);
    if (columns.has(field)) throw new ImportError(`--map names two columns for ${field}`);
    columns.set(field, column);
  }
  return { columns, kept: new Set(keep.map(bare)), ignored: new Set(ignore.map(bare)) };
}

/** A name without its case, spacing and punctuation, in which `Occurred At` and `occurredAt` are the same. */
export function bare(name: string): string {
  const plain = name.normalize('NFKC').toLowerCase().trim();
  return plain.replace(/\((utc|credits)\)$/, '').replace(/[^\p{L}\p{N}]/gu, '') || plain;
}

/** The field that a column could stand for. */
export function fieldNamed(name: string, mapping: Mapping): Field | undefined {
  const key = bare(name);
  return (
    [...mapping.columns].find(([, column]) => bare(column) === key)?.[0] ?? OWN_NAMES.get(key) ?? OTHER_NAMES.get(key)
  );
}

export function isAmount(field: Field | undefined): boolean {
  return field === 'amount' || field === 'delta';
}

export function layoutOf(names: readonly string[], mapping: Mapping, place: string): Layout {
  const fields = new Map<Field, number>();
  const keys = names.map(bare);
  for (const [field, column] of mapping.columns) {
    const index = names.includes(column) ? names.indexOf(column) : keys.indexOf(bare(column));
    if (index >= 0) fields.set(field, index);
  }

  const among = (set: ReadonlySet<string>): number[] => keys.flatMap((key, index) => (set.has(key) ? index : []));
  const spokenFor = new Set([...fields.values(), ...among(mapping.kept), ...among(mapping.ignored)]);
  const amountIsMapped = [...mapping.columns.keys()].some(isAmount);
  for (const known of [OWN_NAMES, OTHER_NAMES]) {
    const settled = new Set([...mapping.columns.keys(), ...fields.keys()]);
    keys.forEach((key, index) => {
      const field = known.get(key);
      if (!field || settled.has(field) || spokenFor.has(index) || (amountIsMapped && isAmount(field))) return;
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
  return { names, fields, extras: extrasOf(names, new Set([...fields.values(), ...among(mapping.ignored)])) };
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

/** The first flag that names a column which is not among `names`: a slip that would otherwise pass unseen. */
export function flagWithoutColumn({ columns, kept, ignored }: Mapping, names: Iterable<string>): string | undefined {
  const present = new Set([...names].map(bare));
  const flags = [
    ...[...columns].map(([field, column]) => ({ flag: `--map ${field}`, column })),
    ...[...kept].map((column) => ({ flag: '--keep', column })),
    ...[...ignored].map((column) => ({ flag: '--ignore', column })),
  ];
  const missing = flags.find(({ column }) => !present.has(bare(column)));
  return missing && `${missing.flag}: there is no column ${quoted(missing.column)} among ${listColumns([...names])}`;
}

export function listColumns(names: readonly string[]): string {
  return names.filter(Boolean).slice(0, 20).map(quoted).join(', ');
}
