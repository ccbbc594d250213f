import { ImportError, quoted } from '../import-error';
import type { FileOptions } from '../options';

/** The fields that one kind of file has, and the names they go by. */
export interface Vocabulary {
  /** Read from a column of the same name. */
  named: readonly string[];
  /** Read only where `--map` names a column. One that ends in a dot takes any name after it. */
  mappedOnly: readonly string[];
  /** Other names for fields. A column with the field's own name comes first. */
  aliases: Readonly<Record<string, string>>;
  /** Names that count only in a file that has no essential field without them. */
  lastResorts: Readonly<Record<string, string>>;
  /** A line that names none of these is not the header. With no such fields, any field will do. */
  essential: readonly string[];
  /** An object with one of these is a row, even if it holds a list. */
  marksOfRow: readonly string[];
  /** Ways to say the same thing. Once `--map` has chosen one, the others are not read by name. */
  rivals: readonly string[];
  numbers: readonly string[];
  times: readonly string[];
  /** The fields that add up over rows. One that ends in a dot takes any name after it. */
  figures: readonly string[];
  /** What to say of a header that has nothing essential. */
  lacking(names: readonly string[], fields: readonly string[]): string;
}

/** What a vocabulary and the flags say of columns. Columns go by their `bare` names, but for those of `--map`. */
export interface Mapping {
  vocabulary: Vocabulary;
  ownNames: ReadonlyMap<string, string>;
  aliases: ReadonlyMap<string, string>;
  lastResorts: ReadonlyMap<string, string>;
  /** By field. */
  columns: ReadonlyMap<string, string>;
  kept: ReadonlySet<string>;
  ignored: ReadonlySet<string>;
  verbatim: ReadonlySet<string>;
}

export function parseMapping(options: FileOptions, vocabulary: Vocabulary): Mapping {
  const { map = [], keep = [], ignore = [] } = options;
  const own = (fields: readonly string[]): [string, string][] => fields.map((field) => [field, field]);
  const ownNames = byBareName(own(vocabulary.named));
  const aliases = byBareName(Object.entries(vocabulary.aliases));
  const lastResorts = byBareName(Object.entries(vocabulary.lastResorts));
  const mappable = new Map([
    ...lastResorts,
    ...aliases,
    ...byBareName(own(vocabulary.mappedOnly.filter(isWhole))),
    ...ownNames,
  ]);

  const columns = new Map<string, string>();
  for (const pair of map) {
    const [, name, column] = /^([^=]+)=(.*\S.*)$/.exec(pair) ?? [];
    if (!name || !column) throw new ImportError(`--map takes FIELD=COLUMN, not ${quoted(pair)}`);
    const isOpenEnded = vocabulary.mappedOnly.some(
      (start) => !isWhole(start) && name.startsWith(start) && isWhole(name),
    );
    const field = isOpenEnded ? name : mappable.get(bare(name));
    if (!field) {
      const fields = [...vocabulary.named, ...vocabulary.mappedOnly].map((one) => (isWhole(one) ? one : `${one}NAME`));
      throw new ImportError(`--map: ${quoted(name)} is not a field. The fields are ${fields.join(', ')}`);
    }
    if (columns.has(field)) throw new ImportError(`--map names two columns for ${field}`);
    columns.set(field, column);
  }
  const [kept, ignored] = [new Set(keep.map(bare)), new Set(ignore.map(bare))];
  return {
    vocabulary,
    ownNames,
    aliases,
    lastResorts,
    columns,
    kept,
    ignored,
    verbatim: new Set(options.verbatim?.map(bare)),
  };
}

function isWhole(field: string): boolean {
  return !field.endsWith('.');
}

function byBareName(names: [name: string, field: string][]): Map<string, string> {
  return new Map(names.map(([name, field]) => [bare(name), field]));
}

/** A name without its case, spacing and punctuation, in which `Occurred At` and `occurredAt` are the same. */
export function bare(name: string): string {
  const plain = name.normalize('NFKC').toLowerCase().trim();
  return plain.replace(/\((utc|credits)\)$/, '').replace(/[^\p{L}\p{N}]/gu, '') || plain;
}

/** Where a column of `--map` is among `names`. If it is a dotted path, `path` leads into that column's JSON. */
export function locate(column: string, names: readonly string[]): { index: number; path: string[] } | undefined {
  const steps = column.split('.');
  for (let length = steps.length; length > 0; length--) {
    const name = steps.slice(0, length).join('.');
    const key = bare(name);
    const index = names.includes(name) ? names.indexOf(name) : names.findIndex((other) => bare(other) === key);
    if (index >= 0) return { index, path: steps.slice(length) };
  }
  return undefined;
}

/** The fields that columns of these names could stand for. */
export function fieldsNamed(names: readonly string[], { columns, ownNames, aliases }: Mapping): string[] {
  const mapped = [...columns].flatMap(([field, column]) => {
    const index = locate(column, names)?.index;
    return index === undefined ? [] : { field, index };
  });
  const others = names.filter((_, at) => !mapped.some(({ index }) => index === at)).map(bare);
  return [...mapped.map(({ field }) => field), ...others.flatMap((key) => ownNames.get(key) ?? aliases.get(key) ?? [])];
}

/** The first flag that names a column which is not among `names`: a slip that would otherwise pass unseen. */
export function flagWithoutColumn({ columns, kept, ignored }: Mapping, names: readonly string[]): string | undefined {
  const present = new Set(names.map(bare));
  const absent = (flag: string, set: ReadonlySet<string>): string[][] =>
    [...set].filter((column) => !present.has(column)).map((column) => [flag, column]);
  const [flag, column] =
    [
      ...[...columns].filter(([, name]) => !locate(name, names)).map(([field, name]) => [`--map ${field}`, name]),
      ...absent('--keep', kept),
      ...absent('--ignore', ignored),
    ][0] ?? [];
  return flag && `${flag}: there is no column ${quoted(column)} among ${listColumns(names)}`;
}

export function listColumns(names: readonly string[]): string {
  return names.filter(Boolean).slice(0, 20).map(quoted).join(', ');
}
