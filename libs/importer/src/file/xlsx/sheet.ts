import type { Flaw } from '../columns';
import type { Archive, Attributes } from './archive';
import { dateText, type DateStyle } from './dates';

const MAX_COLUMNS = 16_384;
const MAX_ROW_LENGTH = 1024 * 1024;
/** A spreadsheet shows no more, and the digits beyond are the noise of binary fractions. */
const DIGITS = 15;

/** What a workbook's sheets share. */
export interface Book {
  from1904: boolean;
  /** It asks to be worked out when it is opened, as do those of programs that store 0 for every formula. */
  isUncalculated: boolean;
  dateStyles: readonly (DateStyle | undefined)[];
  sharedString(index: number): string;
}

export type Cell = string | number | boolean;

export interface SheetRow {
  number: number;
  /** By column. Empty cells are holes. */
  cells: (Cell | undefined)[];
  flaws?: Map<number, Flaw>;
}

interface StoredCell {
  attributes: Attributes;
  value?: string;
  formula?: string;
}

/** The rows that have something in them, as they are unpacked. */
export async function* sheetRows(archive: Archive, path: string, book: Book): AsyncGenerator<SheetRow> {
  const finished: SheetRow[] = [];
  const inline = textGatherer();
  let row: SheetRow = { number: 0, cells: [] };
  let cell: StoredCell = { attributes: {} };
  let [column, length] = [-1, 0];

  function open(element: string, attributes: Attributes): void {
    inline.open(element);
    if (element === 'row') {
      row = { number: Number(attributes.r) || row.number + 1, cells: [] };
      [column, length] = [-1, 0];
    } else if (element === 'c') {
      cell = { attributes };
      column = attributes.r === undefined ? column + 1 : columnOf(attributes.r);
      if (!(column >= 0 && column < MAX_COLUMNS)) throw new Error(`row ${row.number} has a cell outside the sheet`);
    }
  }

  function close(element: string, text: string): void {
    inline.close(element, text);
    if (element === 'v') cell.value = text;
    else if (element === 'f') cell.formula = text;
    else if (element === 'is') cell.value = inline.take();
    else if (element === 'row' && row.cells.length > 0) finished.push(row);
    else if (element === 'c') {
      const flaw = flawOf(cell, book);
      if (flaw) (row.flaws ??= new Map()).set(column, flaw);
      // A formula that was never worked out must not pass for an empty cell.
      const value = flaw === 'formula' ? `=${cell.formula}` : valueOf(cell.value ?? '', cell.attributes, book);
      if (value !== '') row.cells[column] = value;
      if ((length += String(value).length) > MAX_ROW_LENGTH) throw new Error(`row ${row.number} is over 1 MiB`);
    }
  }

  const pieces = archive.stream(path, { open, close });
  try {
    while (!(await pieces.next()).done) yield* finished.splice(0);
  } finally {
    await pieces.return(undefined);
  }
}

function flawOf({ attributes: { t: type = 'n' }, value, formula }: StoredCell, book: Book): Flaw | undefined {
  if (formula !== undefined) {
    if (!value && type !== 'str') return 'formula';
    if (value === undefined || (book.isUncalculated && Number(value) === 0)) return 'placeholder';
  }
  if (type === 'e') return 'error';
  return type === 'n' && Math.abs(Number(value)) >= 10 ** DIGITS ? 'rounded' : undefined;
}

export function columnOf(reference: string): number {
  const letters = /^[A-Z]*/.exec(reference)?.[0] ?? '';
  return [...letters].reduce((number, letter) => number * 26 + letter.charCodeAt(0) - 64, 0) - 1;
}

function valueOf(text: string, { t: type = 'n', s: style = '0' }: Attributes, book: Book): Cell {
  if (text === '') return '';
  if (type === 's') return book.sharedString(Number(text));
  if (type === 'b') return text === '1' || text === 'true';
  if (type === 'str') return tidy(text);
  const number = Number(text);
  if (type !== 'n' || !Number.isFinite(number)) return text;

  const dateStyle = book.dateStyles[Number(style)];
  const date = dateStyle && dateText(number, dateStyle, book.from1904);
  if (date) return date;
  if (Number.isSafeInteger(number)) return number;
  return /^-?\d+$/.test(text) ? text : Number(number.toPrecision(DIGITS));
}

/** Joins the runs of a text that has several fonts, without the reading aids that Japanese Excel adds. */
export function textGatherer(): {
  open(element: string): void;
  close(element: string, text: string): void;
  take(): string;
} {
  let [gathered, isReadingAid] = ['', false];
  return {
    open(element) {
      if (element === 'rPh') isReadingAid = true;
    },
    close(element, text) {
      if (element === 'rPh') isReadingAid = false;
      if (element === 't' && !isReadingAid) gathered += text;
      if (gathered.length > MAX_ROW_LENGTH) throw new Error('it has a text of over 1 MiB');
    },
    take() {
      const text = tidy(gathered);
      gathered = '';
      return text;
    },
  };
}

/** A workbook writes a character that XML cannot hold as `_x000D_`. */
function tidy(text: string): string {
  return text
    .replace(/_x([\dA-F]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)))
    .replace(/\r\n?/g, '\n')
    .trim();
}
