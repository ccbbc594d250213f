import { ImportError } from '../import-error';
import type { FileOptions, Note } from '../options';
import type { FileRow } from './columns';
import { delimitedHeader, delimitedRows } from './delimited';
import { jsonRows } from './json';
import { parseMapping, type Mapping, type Vocabulary } from './mapping';
import { withNestedValues } from './nested';
import { gunzipped } from './packed';
import { firstChunk, openSource, type Bytes } from './source';
import { isSqlDump } from './sql-dump';
import { openText, type Text } from './text';
import { chooseSheet } from './xlsx/choose-sheet';
import { openWorkbook, type Workbook } from './xlsx/workbook';

const OPENING_LENGTH = 128 * 1024;
/** Enough of JSON to tell it from a title in brackets. */
const JSON_OPENING = /^\s*((```|\/\/|#).*\n\s*)*(\{|\[\s*([{[\]]|$))/;
const [ZIP, GZIP] = ['504b0304', '1f8b'];

/** A file's rows, whatever its format. They can be read more than once. */
export interface Table {
  mapping: Mapping;
  delimiter?: string;
  rows(): AsyncGenerator<FileRow>;
}

/** Opens a file for as long as `read` takes. The content tells the format, since a name such as `.txt` says nothing. */
export async function withTable<T>(
  path: string,
  options: FileOptions,
  vocabulary: Vocabulary,
  note: Note,
  read: (table: Table) => Promise<T>,
): Promise<T> {
  const mapping = parseMapping(options, vocabulary);
  const source = await openSource(path);
  let workbook: Workbook | undefined;
  try {
    const signature = (await firstChunk(source)).toString('hex', 0, 4);
    if (signature === ZIP) workbook = await openWorkbook(source.descriptor);
    else if (options.sheet !== undefined) throw new ImportError('--sheet is for an .xlsx file, and this is not one');

    const table = workbook
      ? { mapping, rows: await chooseSheet(workbook, options, mapping, note) }
      : await textTable(signature.startsWith(GZIP) ? await gunzipped(source) : source, options, mapping, note);
    const hasPaths = [...mapping.columns.values()].some((column) => column.includes('.'));
    return await read(hasPaths ? { ...table, rows: () => withNestedValues(table.rows(), mapping) } : table);
  } finally {
    workbook?.close();
    source.close();
  }
}

async function textTable(bytes: Bytes, { encoding }: FileOptions, mapping: Mapping, note: Note): Promise<Table> {
  const text = await openText(bytes, encoding);
  const opening = await openingOf(text);
  if (opening.trim() === '') throw new ImportError('the file is empty');
  if (JSON_OPENING.test(opening)) return { mapping, rows: () => jsonRows(text, mapping, note) };
  if (isSqlDump(opening)) {
    throw new ImportError(
      'the file is an SQL dump. Export the table as CSV with a header instead, as psql does with \\copy TABLE to FILE csv header',
    );
  }

  const header = delimitedHeader(opening, mapping);
  return { mapping, delimiter: header.delimiter, rows: () => delimitedRows(text, header, mapping) };
}

async function openingOf(text: Text): Promise<string> {
  let opening = '';
  for await (const piece of text()) {
    opening += piece;
    if (opening.length >= OPENING_LENGTH) break;
  }
  return opening;
}
