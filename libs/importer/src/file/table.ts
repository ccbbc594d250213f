import { ImportError } from '../import-error';
import type { Note, ReadOptions } from '../options';
import { parseMapping, type FileRow } from './columns';
import { delimitedRows } from './delimited';
import { findHeader } from './header';
import { jsonRows } from './json';
import type { Source } from './source';
import { openText, type Text } from './text';

const OPENING_LENGTH = 128 * 1024;
/** Enough of JSON to tell it from a title in brackets. */
const JSON_OPENING = /^\s*((```|\/\/|#).*\n\s*)*(\{|\[\s*([{[\]]|$))/;

/** A file's rows, whatever its format. They can be read more than once. */
export interface Table {
  delimiter?: string;
  rows(): AsyncGenerator<FileRow>;
}

/** Tells the format from the content, since names such as `.txt` and `/dev/stdin` say nothing. */
export async function openTable(source: Source, options: ReadOptions, note: Note): Promise<Table> {
  const mapping = parseMapping(options);
  const text = await openText(source, options.encoding);
  const opening = await openingOf(text);
  if (opening.trim() === '') throw new ImportError('the file is empty');
  if (JSON_OPENING.test(opening)) return { rows: () => jsonRows(text, mapping, note) };

  const header = findHeader(opening, mapping);
  return { delimiter: header.delimiter, rows: () => delimitedRows(text, header, mapping) };
}

async function openingOf(text: Text): Promise<string> {
  let opening = '';
  for await (const piece of text()) {
    opening += piece;
    if (opening.length >= OPENING_LENGTH) break;
  }
  return opening;
}
