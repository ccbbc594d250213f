import { CsvError, parse } from 'csv-parse';
import { Readable } from 'node:stream';
import { ImportError } from '../import-error';
import { layoutOf, type FileRow, type Mapping } from './columns';
import { cellText, type Header } from './header';
import { lineEndsIn, type Text } from './text';

const MAX_ROW_BYTES = 1024 * 1024;
const RULE = /^(:?[-=+]{3,}:?)?$/;
/** The row count of psql, a Markdown fence, a comment, or the end-of-file mark of DOS or of COPY. */
const REMARK = /^(\(\d+ rows?\)|```|# .*|\p{Cc}|\\\.)$/u;
const SPLIT_NUMBER = /^-?\d{1,3},\d{3}(\.\d+)?$/;
const NULLS = new Set(['NULL', 'null', '\\N']);

export async function* delimitedRows(text: Text, header: Header, mapping: Mapping): AsyncGenerator<FileRow> {
  const { names, delimiter } = header;
  const layout = layoutOf(names, mapping, `line ${header.line}`);
  const account = layout.fields.get('account');
  const ending = { hasLineEnd: true };
  const shortRows: number[] = [];
  const amount = layout.fields.get('amount') ?? layout.fields.get('delta') ?? -1;
  let [lastLine, narrowest, split] = [header.line, Infinity, { line: 0, width: 0 }];

  for await (const { line, record } of records(below(header.line, text, ending), header)) {
    const cells = record.map(cellText);
    if (isDecoration(cells, names)) continue;
    const place = `line ${line}`;
    if (cells.some((cell) => hasSwallowedRows(cell, header))) throw unclosedQuote(line);
    if (cells.findLastIndex(Boolean) >= names.length) throw tooWide(line, header);
    narrowest = Math.min(narrowest, Math.max(cells.length, names.length));
    if (cells.length > split.width && SPLIT_NUMBER.test(`${cells[amount]}${delimiter}${cells[amount + 1]}`)) {
      split = { line, width: cells.length };
    }
    if (cells.length < names.length && shortRows.length < 2) shortRows.push(line);
    lastLine = line;
    yield { place, layout, values: cells.map((cell, index) => (index !== account && NULLS.has(cell) ? '' : cell)) };
  }

  // An unquoted 1,200 in a row whose last cell is empty looks like a trailing delimiter that other rows lack.
  if (split.width > narrowest) throw tooWide(split.line, header);
  // Some programs leave out empty cells at the end of a row, but not in the last row alone.
  if (!ending.hasLineEnd && shortRows[0] === lastLine && lastLine > header.line + 1) {
    throw new ImportError(
      `line ${lastLine}: the file ends in the middle of a row. If it is whole, end it with a line end`,
    );
  }
}

async function* records(
  text: AsyncIterable<string>,
  header: Header,
): AsyncGenerator<{ line: number; record: string[] }> {
  let nextLine = header.line + 1;
  const lines: number[] = [];
  const parser = parse({
    delimiter: header.delimiter,
    record_delimiter: '\n',
    ltrim: true,
    relax_quotes: true,
    relax_column_count: true,
    max_record_size: MAX_ROW_BYTES,
    // Counted as they are parsed, because an error discards the records that wait to be read.
    on_record(record: string[]) {
      lines.push(nextLine);
      nextLine += record.reduce((count, cell) => count + lineEndsIn(cell), 1);
      return record;
    },
  });
  const input = Readable.from(text, { objectMode: false }).on('error', (error) => parser.destroy(error));
  try {
    for await (const record of input.pipe(parser))
      yield { line: lines.shift() ?? nextLine, record: record as string[] };
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    if (error.code === 'CSV_QUOTE_NOT_CLOSED') throw unclosedQuote(nextLine);
    const cause = error.code === 'CSV_MAX_RECORD_SIZE' ? 'is over 1 MiB, or leaves a quote open' : 'is not valid CSV';
    throw new ImportError(`line ${nextLine}: the row ${cause}`);
  } finally {
    input.destroy();
  }
}

async function* below(line: number, text: Text, ending: { hasLineEnd: boolean }): AsyncGenerator<string> {
  let toSkip = line;
  for await (let piece of text()) {
    for (; toSkip > 0 && piece.includes('\n'); toSkip--) piece = piece.slice(piece.indexOf('\n') + 1);
    if (toSkip > 0 || piece === '') continue;
    ending.hasLineEnd = piece.endsWith('\n');
    yield piece;
  }
}

/** Empty rows, rules, remarks, and the header again where files were joined. */
function isDecoration(cells: readonly string[], names: readonly string[]): boolean {
  return (
    cells.every((cell) => RULE.test(cell)) ||
    (cells.length === 1 && REMARK.test(cells[0] ?? '')) ||
    names.every((name, index) => cells[index] === name)
  );
}

/** A quote that was left open runs on to the next one, and takes the rows between for its text. */
function hasSwallowedRows(cell: string, { delimiter, names }: Header): boolean {
  if (!cell.includes('\n')) return false;
  const width = (text: string): number => text.split(delimiter).length;
  return cell.startsWith('"') && width(cell) >= names.length;
}

function unclosedQuote(line: number): ImportError {
  return new ImportError(
    `line ${line}: a double quote is opened and not closed. Inside a quoted value, write it twice`,
  );
}

function tooWide(line: number, { delimiter, names }: Header): ImportError {
  return new ImportError(
    `line ${line}: the row has more values than the header has columns (${names.length}). ` +
      `A value that holds ${JSON.stringify(delimiter)} must be in double quotes`,
  );
}
