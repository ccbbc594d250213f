import { parse } from 'csv-parse/sync';
import { ImportError } from '../import-error';
import { fieldNamed, flagWithoutColumn, isAmount, listColumns, type Mapping } from './columns';

// The tab leads because it wins a tie: a file of one column must not be split at the comma of 1,200.
const DELIMITERS = ['\t', ',', ';', '|'];
const LINES_SEARCHED = 100;

export interface Header {
  line: number;
  delimiter: string;
  names: string[];
}

/** Finds the line that names the columns, below any title, and the delimiter that it uses. */
export function findHeader(opening: string, mapping: Mapping): Header {
  const lines = opening.split('\n', LINES_SEARCHED);
  const declared = /^"?sep=(.)"?[\s,;]*$/i.exec(lines[0] ?? '')?.[1];
  const candidates = lines.flatMap((text, index) =>
    (declared ? [declared] : DELIMITERS)
      .map((delimiter) => ({ line: index + 1, delimiter, names: split(text, delimiter) }))
      .map((header) => ({ header, fields: header.names.flatMap((name) => fieldNamed(name, mapping) ?? []) }))
      .sort((a, b) => b.fields.length - a.fields.length || b.header.names.length - a.header.names.length)
      .slice(0, 1),
  );

  const usable = candidates.filter(({ fields }) =>
    fields.some((f) => isAmount(f) || f === 'entry_id' || f === 'grant_id'),
  );
  const found = usable.find(({ fields }) => fields.length > 1) ?? usable[0];
  const likeliest = candidates.toSorted(
    (a, b) => b.fields.length - a.fields.length || b.header.names.length - a.header.names.length,
  )[0];
  const header = (found ?? likeliest)?.header;
  if (!header) throw new ImportError('the file is empty');

  const columns = listColumns(header.names);
  const slip = flagWithoutColumn(mapping, header.names);
  if (slip) throw new ImportError(`line ${header.line}: ${slip}`);
  if (!found) {
    throw new ImportError(
      `line ${header.line}: there is no amount or delta column among ${columns}. ` +
        'Name it with --map amount=COLUMN, or add a header line if the file has none',
    );
  }
  return header;
}

function split(line: string, delimiter: string): string[] {
  try {
    const names = (parse(line, { delimiter, ltrim: true, relax_quotes: true })[0] ?? []).map(cellText);
    return names.slice(0, names.findLastIndex(Boolean) + 1);
  } catch {
    // A title may open a quote that it never closes.
    return [];
  }
}

/** Trims a cell. The parser leaves the quotes on one that has padding after them. */
export function cellText(cell: string): string {
  return (cell.startsWith('"') ? cell.replace(/^"(.*)"\s+$/s, '$1') : cell).trim();
}
