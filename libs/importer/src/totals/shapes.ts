import { cellOf, filled, type FileRow, type Layout } from '../file/columns';
import { quoted } from '../import-error';
import { isWordForType } from '../rows/types';
import { UUID } from '../rows/values';

/** JSON rows may each bring keys of their own, and a wide file may have a shape for every row. */
const [MAX_COLUMNS, MAX_SHAPES] = [200, 5000];
const MAX_LABEL = 40;

/** What a cell holds. A code is a UUID, an email address, or an id with a digit in it. */
const [EMPTY, NUMBER, DAY, TYPE, CODE, TEXT, LABEL] = [' ', 'n', 'd', 'y', 'c', 't', 'l'] as const;
const IDENTIFYING = ['id', 'external_id', 'account', 'occurred_at'];

const PLAIN_LABEL = /^((grand |sub-?)?totals?|sum):?$/i;
/** A total needs no such word. One only saves a question, or tells it from an account in a file of two columns. */
const WORD_FOR_TOTAL =
  /(^|[\s(])((sub-?|sous-)?tota(l[es]?|al|ux|lt)|(zwischen|gesamt)?summe|sum|som|somme|summa|suma|(ins)?gesamt|razem|celkem|toplam|yhteensä|итого|всего)($|[\s:)])|[合小総总][計计]|[합소총]계/i;
const DATE =
  /^(\d{1,4}[-/.]\d\d?[-/.]\d{1,4}|\d{4}-\d\d|\d\d?[-. ]+\p{L}{3,}[-., ]+\d{2,4}|\p{L}{3,}\.? (\d\d?,? )?\d{4})([T, ]+\d\d?:.*)?$/u;

/** The rows that have the same kind of value in each column. */
export interface Shape {
  kinds: string;
  rows: number;
  /** One of its cells has a word for a total. */
  isLabelled: boolean;
  isPlainTotal: boolean;
}

/** How a shape is unlike the rest of its file. */
export interface Oddity {
  /** It has nothing but figures, and perhaps a label. */
  isBare: boolean;
  /** The difference in words, if there is more to it than a label. */
  difference?: string;
  /** It only leaves one optional cell empty. */
  isSlight?: boolean;
}

/** An English label, numbers and nothing else. No release has taken such a row for an entry. */
export function isPlainTotal(row: FileRow): boolean {
  const isLabel = (value: unknown): boolean => typeof value === 'string' && PLAIN_LABEL.test(value);
  return (
    !row.layout.isJson &&
    isLabel(row.values.find(Boolean)) &&
    IDENTIFYING.every((field) => cellOf(row, field) === undefined || isLabel(cellOf(row, field))) &&
    row.values.filter((value) => typeof value === 'string' && /\p{L}/u.test(value)).length === 1
  );
}

interface Column {
  name: string;
  field: string | undefined;
  /** Where a shape has its kind. */
  at: number;
}

/** Sorts a file's rows by shape, and tells which shapes are unlike the rest. */
export class Shapes {
  /** The first stands for all that there was no room for. */
  readonly list: Shape[] = [{ kinds: '', rows: 0, isLabelled: false, isPlainTotal: false }];
  private readonly numbers = new Map<string, number>();
  private readonly columns = new Map<string, Column>();
  private readonly byLayout = new WeakMap<Layout, (Column | undefined)[]>();

  /** The `summed` fields are no part of a shape. */
  constructor(private readonly summed: readonly string[]) {}

  /** Gives the number of the row's shape. */
  add(row: FileRow, isLast: boolean): number {
    const cells: string[] = [];
    this.columnsOf(row.layout).forEach((column, index) => {
      if (!column) return;
      while (cells.length < column.at) cells.push(EMPTY);
      cells[column.at] = kindOf(filled(row.values[index]), column.field);
    });
    const kinds = cells.join('').trimEnd();
    const isLabelled = kinds.includes(LABEL);
    const isPlain = isLabelled && isPlainTotal(row);
    const key = isPlain ? `${kinds}!` : kinds;
    let number = this.numbers.get(key) ?? 0;
    if (number === 0 && (this.list.length < MAX_SHAPES || isPlain || isLast)) {
      number = this.list.push({ kinds, rows: 0, isLabelled, isPlainTotal: isPlain }) - 1;
      this.numbers.set(key, number);
    }
    (this.list[number] as Shape).rows++;
    return number;
  }

  /** For each shape, how it is unlike the other rows so far, if a total could be unlike them in that way. */
  oddities(): (Oddity | undefined)[] {
    const ordinary = this.list.slice(1).filter(({ isLabelled }) => !isLabelled);
    const all = ordinary.reduce((sum, { rows }) => sum + rows, 0);
    const rowCount = this.list.reduce((sum, { rows }) => sum + rows, 0);
    const tallies = [...this.columns.values()].map((column) => {
      const tally = new Map<string, number>();
      for (const { kinds, rows } of ordinary) {
        const kind = kinds[column.at] ?? EMPTY;
        tally.set(kind, (tally.get(kind) ?? 0) + rows);
      }
      return { column, tally };
    });

    return this.list.map((shape, number) => {
      const own = shape.isLabelled ? 0 : shape.rows;
      // With a subtotal for every entry, the totals are just over half of the rows.
      if (number === 0 || (shape.rows * 3 >= rowCount * 2 && !shape.isPlainTotal)) return undefined;
      const cells = tallies.map(({ column, tally }) => {
        const kind = shape.kinds[column.at] ?? EMPTY;
        const others = (one: string): number => (tally.get(one) ?? 0) - (one === kind ? own : 0);
        const usual = [NUMBER, DAY, TYPE, CODE].find((one) => others(one) * 2 > all - own);
        return { ...column, kind, usual: usual ?? (others(EMPTY) * 2 < all - own ? TEXT : EMPTY) };
      });
      return oddityOf(shape, cells);
    });
  }

  private columnsOf(layout: Layout): (Column | undefined)[] {
    let columns = this.byLayout.get(layout);
    if (columns) return columns;
    const fields = new Map([...layout.fields].map(([field, index]) => [index, field]));
    const read = new Set([...fields.keys(), ...layout.extras.values()]);
    columns = layout.names.map((name, index) => {
      const field = fields.get(index);
      if (!read.has(index) || this.summed.includes(field ?? '')) return undefined;
      const [key, at] = [layout.isJson ? name : String(index), this.columns.size];
      if (!this.columns.has(key) && at < MAX_COLUMNS) this.columns.set(key, { name, field, at });
      return this.columns.get(key);
    });
    this.byLayout.set(layout, columns);
    return columns;
  }
}

function kindOf(cell: unknown, field: string | undefined): string {
  if (cell === undefined || cell === '-') return EMPTY;
  if (typeof cell === 'number') return field === 'occurred_at' ? DAY : field === 'id' ? CODE : NUMBER;
  if (typeof cell !== 'string') return TEXT;
  if (cell.length <= MAX_LABEL && WORD_FOR_TOTAL.test(cell)) return LABEL;
  if (field === 'occurred_at' || field === 'id') return /\d/.test(cell) ? (field === 'id' ? CODE : DAY) : TEXT;
  if (cell.length > MAX_LABEL) return TEXT;
  if (field === 'type' && isWordForType(cell.toLowerCase().replace(/[-_ ]/, ''))) return TYPE;
  if (DATE.test(cell)) return DAY;
  if (!/\p{L}/u.test(cell)) return NUMBER;
  return cell.includes('@') || UUID.test(cell) ? CODE : TEXT;
}

function oddityOf(shape: Shape, cells: (Column & { kind: string; usual: string })[]): Oddity | undefined {
  const texts = cells.filter(({ kind }) => kind === TEXT || kind === LABEL || kind === CODE);
  const lacking = cells.filter(({ kind, usual }) => kind === EMPTY && usual !== EMPTY);
  const misfit = texts.find(({ kind, usual }) => kind !== CODE && usual !== TEXT && usual !== EMPTY);
  const unidentified = lacking.find(({ field, usual }) => usual === DAY || IDENTIFYING.includes(field ?? ''));
  const lost = unidentified ?? lacking[0];
  const difference = misfit ? `has text for its ${quoted(misfit.name)}` : lost && `has no ${quoted(lost.name)}`;

  // A row with a date, a type or an id of its own is an entry, though an optional cell of it is empty.
  const isNamed = cells.some(({ kind, field }) => kind === TYPE || (kind === CODE && field === 'id'));
  if (!shape.isPlainTotal && (isNamed || cells.some(({ kind }) => kind === DAY))) {
    const isSparse = !isNamed && lacking.length > 1 && texts.length <= 1;
    const isNobodys = lacking.some(({ field }) => IDENTIFYING.includes(field ?? ''));
    return shape.isLabelled || isNobodys || isSparse ? { isBare: false, difference } : undefined;
  }
  if (!difference && !shape.isLabelled) return undefined;
  const hasOnlyLabel = texts.length === 1 && (shape.isLabelled || misfit?.usual === DAY);
  return {
    isBare: shape.isPlainTotal || (difference !== undefined && (texts.length === 0 || hasOnlyLabel)),
    isSlight: texts.length > 0 && lacking.length === 1 && !unidentified && !misfit && !shape.isLabelled,
    difference,
  };
}

/** Whether its rows have a date, a type or a code of their own. */
export function isIdentified({ kinds }: Shape): boolean {
  return [DAY, TYPE, CODE].some((kind) => kinds.includes(kind));
}

/** Whether each text of a row also stands in that column of another. A total's label does not. */
export function sharesItsTexts(row: FileRow, others: readonly FileRow[]): boolean {
  return row.values.every((value, index) => {
    const isThere = ({ layout, values }: FileRow): boolean =>
      values[layout.names.indexOf(row.layout.names[index] ?? '')] === value;
    return (
      typeof value !== 'string' || !/\p{L}/u.test(value) || others.some((other) => other !== row && isThere(other))
    );
  });
}
