import { cellOf, columnOf, filled, type FileRow } from '../file/columns';
import { bare, type Mapping } from '../file/mapping';
import { asArgument, quoted } from '../import-error';
import { BadValue, Undecided } from './bad-value';
import type { Terms } from './terms';
import { readTime } from './times';
import { isWordForType, likelyType, typeMapFor, typeNamed } from './types';
import { keyword } from './values';

/** Past either, a column is free text. */
const [MAX_VALUES, MAX_WORD] = [40, 30];
/** JSON rows may each bring keys of their own. */
const MAX_COLUMNS = 1000;
/** Fields of free text, in which a file may also say what kind of row each is. */
const TEXT_FIELDS = ['category', 'reason', 'description'];
/** A bare number, such as 46085, is a date only under a name like these. */
const NAME_OF_TIME = /date|time|created|day|when|stamp|epoch|start|(^|_)(at|on|ts?)$/;
const NAME_OF_DURATION = /duration|latency|elapsed|time_to|tokens|_(ms|s|seconds)$/;

interface Column {
  name: string;
  /** It would go into metadata. */
  isExtra: boolean;
  onlyDates: boolean;
  /** Undefined once they are too many or too long for types. */
  values?: Set<string>;
}

/** Watches for a column that has the types or the times which the file seems to lack. */
export class PassedOver {
  private readonly columns = new Map<string, Column | undefined>();
  private typeColumn: { name: string; hasWordsForTypes: boolean } | undefined;
  private hasTimes = false;

  constructor(
    private readonly mapping: Mapping,
    private readonly terms: Terms,
  ) {}

  watch(row: FileRow): void {
    const type = cellOf(row, 'type');
    if (type !== undefined && !this.typeColumn?.hasWordsForTypes) {
      const word = wordOf(type);
      const hasWordsForTypes =
        word !== undefined && (isWordForType(keyword(word)) || this.terms.typeMap.has(keyword(word)));
      this.typeColumn = { name: columnOf(row, 'type'), hasWordsForTypes };
    }
    this.hasTimes ||= cellOf(row, 'occurred_at') !== undefined;
    if (this.hasTimes && !this.lacksTypes) return;

    for (const [key, index] of row.layout.extras) this.see(key, row, index, true);
    for (const field of TEXT_FIELDS) this.see(field, row, row.layout.fields.get(field) ?? -1, false);
  }

  /** Why the file must not go in as it was read. */
  stops(): string[] {
    const types = this.lacksTypes ? this.watched().filter(holdsOnlyTypes).map(typesStop) : [];
    const dates = this.hasTimes ? [] : this.watched().filter(({ onlyDates }) => onlyDates);
    if (types.length === 0 && !this.typeColumn && this.terms.typeMap.size > 0) {
      types.push('--type-map needs a column of types. Name it with --map type=COLUMN');
    }
    return [...types, ...dates.map(datesStop)];
  }

  /** What to add to the faults of a file whose column of types may be about something else. */
  advice(): string[] {
    if (!this.typeColumn || this.typeColumn.hasWordsForTypes || this.terms.type === 'by-sign') return [];
    const { name } = this.typeColumn;
    return [`if ${quoted(name)} does not say what kind of entry a row is, pass --keep ${asArgument(name)}`];
  }

  notes(): string[] {
    const suspect = ({ isExtra, values = new Set() }: Column): boolean => isExtra && [...values].some(isNotSpending);
    return (this.lacksTypes ? this.watched().filter(suspect) : []).map(
      ({ name }) =>
        `Every row is taken for a consumption. If ${quoted(name)} has their types, pass --map type=${asArgument(name)}.`,
    );
  }

  private get lacksTypes(): boolean {
    return !this.typeColumn && this.terms.type === undefined;
  }

  private watched(): Column[] {
    return [...this.columns.values()].filter((column) => column !== undefined);
  }

  private see(key: string, { layout, values }: FileRow, index: number, isExtra: boolean): void {
    const cell = filled(values[index]);
    if (cell === undefined) return;
    if (!this.columns.has(key) && this.columns.size < MAX_COLUMNS) {
      const name = layout.names[index] ?? key;
      const isSettled = this.mapping.kept.has(bare(name)) || (!isExtra && this.mapping.columns.has(key));
      this.columns.set(key, isSettled ? undefined : { name, isExtra, onlyDates: isExtra, values: new Set() });
    }
    const column = this.columns.get(key);
    if (!column) return;
    column.onlyDates &&= !this.hasTimes && isDate(cell, key);
    if (!column.values) return;
    const word = wordOf(cell);
    if (word === undefined || column.values.add(word).size > MAX_VALUES) column.values = undefined;
  }
}

function wordOf(cell: unknown): string | undefined {
  const isWord = typeof cell === 'string' && cell.length <= MAX_WORD && cell.isWellFormed() && !cell.includes('\0');
  return isWord ? cell : undefined;
}

function isNotSpending(value: string): boolean {
  return isWordForType(keyword(value)) && likelyType(keyword(value)) !== 'consume';
}

/** A description that always says `usage` is only a description. */
function holdsOnlyTypes({ isExtra, values }: Column): boolean {
  const all = [...(values ?? [])];
  return all.length > 0 && all.every((value) => isWordForType(keyword(value))) && (isExtra || all.some(isNotSpending));
}

function isDate(cell: unknown, key: string): boolean {
  const isNumber = typeof cell === 'number' || (typeof cell === 'string' && /^\d+([.,]\d+)?$/.test(cell));
  if (isNumber && (!NAME_OF_TIME.test(key) || NAME_OF_DURATION.test(key))) return false;
  try {
    readTime(cell, undefined);
    return true;
  } catch (error) {
    if (error instanceof BadValue) return error instanceof Undecided;
    throw error;
  }
}

function typesStop({ name, isExtra, values = new Set() }: Column): string {
  const unknown = [...values].filter((value) => !typeNamed(keyword(value)));
  const flags = [`--map type=${asArgument(name)}`, ...unknown.map(typeMapFor)].join(' ');
  const otherwise = isExtra ? `--keep ${asArgument(name)}` : '--type consume';
  return (
    `the rows name no type, but the column ${quoted(name)} holds only words for types. To read them, pass ${flags}. ` +
    `To take every row for a consumption, pass ${otherwise}`
  );
}

function datesStop({ name }: Column): string {
  return (
    `the rows have no time, but the column ${quoted(name)} holds only dates. To read them, pass ` +
    `--map occurred_at=${asArgument(name)}. To date the rows now, or if the file has gone in before without that flag, ` +
    `pass --keep ${asArgument(name)}`
  );
}
