import { CsvError, parse } from 'csv-parse';
import { parse as parseLine } from 'csv-parse/sync';
import { Readable } from 'node:stream';
import { ImportError } from '../import-error';
import { layoutOf, type FileRow } from './columns';
import { findHeader, likeliest, LINES_SEARCHED, withoutEmptyEnd, type Candidate } from './header';
import type { Mapping } from './mapping';
import { isDecoration, withoutNulls } from './grid';
import { lineEndsIn, type Text } from './text';

const MAX_ROW_BYTES = 1024 * 1024;
// The tab leads because it wins a tie: a file of one column must not be split at the comma of 1,200.
const DELIMITERS = ['\t', ',', ';', '|'];
const SPLIT_NUMBER = /^-?\p{Sc}?\d{1,3},\d{3}(\.\d+)?$/u;

interface Header extends Candidate {
  line: number;
  delimiter: string;
}

/** Finds the header among the file's first lines, and with it the delimiter. */
export function delimitedHeader(opening: string, mapping: Mapping): Header {
  const lines = opening.split('\n', LINES_SEARCHED);
  const declared = /^"?sep=(.)"?[\s,;]*$/i.exec(lines[0] ?? '')?.[1];
  const candidates = lines.flatMap((text, index) => {
    const [line, delimiters] = [index + 1, declared ? [declared] : DELIMITERS];
    const splits = delimiters.map((delimiter) => ({
      place: `line ${line}`,
      line,
      delimiter,
      names: split(text, delimiter),
    }));
    return likeliest(splits, mapping) ?? [];
  });
  return findHeader(candidates, mapping);
}

function split(line: string, delimiter: string): string[] {
  try {
    return withoutEmptyEnd((parseLine(line, { delimiter, ltrim: true, relax_quotes: true })[0] ?? []).map(cellText));
  } catch {
    // A title may open a quote that it never closes.
    return [];
  }
}

/** Trims a cell. The parser leaves the quotes on one that has padding after them. */
function cellText(cell: string): string {
  return (cell.startsWith('"') ? cell.replace(/^"(.*)"\s+$/s, '$1') : cell).trim();
}

export async function* delimitedRows(text: Text, header: Header, mapping: Mapping): AsyncGenerator<FileRow> {
  const { names, delimiter } = header;
  const layout = layoutOf(names, mapping, header.place);
  const ending = { hasLineEnd: true };
  const shortRows: number[] = [];
  const amounts = mapping.vocabulary.rivals.flatMap((field) => layout.fields.get(field) ?? []);
  let [lastLine, narrowest, cut] = [header.line, Infinity, { line: 0, width: 0 }];

  for await (const { line, record } of records(below(header.line, text, ending), header)) {
    const cells = record.map(cellText);
    if (isDecoration(cells, names)) continue;
    const place = `line ${line}`;
    if (cells.some((cell) => hasSwallowedRows(cell, header))) throw unclosedQuote(line);
    if (cells.findLastIndex(Boolean) >= names.length) throw tooWide(line, header);
    narrowest = Math.min(narrowest, Math.max(cells.length, names.length));
    if (
      cells.length > cut.width &&
      amounts.some((at) => SPLIT_NUMBER.test(`${cells[at]}${delimiter}${cells[at + 1]}`))
    ) {
      cut = { line, width: cells.length };
    }
    if (cells.length < names.length && shortRows.length < 2) shortRows.push(line);
    lastLine = line;
    yield { place, layout, values: withoutNulls(cells, layout) };
  }

  // An unquoted 1,200 in a row whose last cell is empty looks like a trailing delimiter that other rows lack.
  if (cut.width > narrowest) throw tooWide(cut.line, header);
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
