import { ImportError, quoted } from '../../import-error';
import type { FileOptions, Note } from '../../options';
import { layoutOf, type FileRow } from '../columns';
import { isDecoration, withoutNulls } from '../grid';
import { findHeader, LINES_SEARCHED, usableHeader, type Candidate } from '../header';
import { listColumns, type Mapping } from '../mapping';
import type { Sheet, Workbook } from './workbook';

interface Header extends Candidate {
  number: number;
}

/** The rows of the sheet that was asked for, or else of the only one that has a header. */
export async function chooseSheet(
  { sheets }: Workbook,
  { sheet: wanted, merged }: FileOptions,
  mapping: Mapping,
  note: Note,
): Promise<() => AsyncGenerator<FileRow>> {
  const namesOf = (list: { sheet: Sheet }[]): string => listColumns(list.map(({ sheet }) => sheet.name));
  const eligible = sheets.filter(({ name, hidden }) =>
    wanted === undefined ? !hidden : name.toLowerCase() === wanted.toLowerCase(),
  );
  if (wanted !== undefined && eligible.length === 0) {
    const names = listColumns(sheets.map(({ name }) => name));
    throw new ImportError(`--sheet: there is no sheet ${quoted(wanted)} among ${names}`);
  }

  const filled: { sheet: Sheet; header: Header | undefined }[] = [];
  for (const sheet of eligible) {
    const candidates = await firstRows(sheet);
    if (candidates.length > 0) filled.push({ sheet, header: usableHeader(candidates, mapping) });
  }
  const usable = filled.filter(({ header }) => header);
  if (usable.length > 1) {
    throw new ImportError(`the sheets ${namesOf(usable)} could each be the one to import. Choose with --sheet NAME`);
  }
  const { sheet } = usable[0] ?? filled[0] ?? {};
  if (!sheet) throw new ImportError('the file is empty');

  const header = findHeader(await firstRows(sheet), mapping);
  if (filled.length > 1) note(`Of the sheets ${namesOf(filled)}, only ${quoted(sheet.name)} is read.`);
  return () => rowsBelow(header, sheet, mapping, merged);
}

async function firstRows(sheet: Sheet): Promise<Header[]> {
  const rows: Header[] = [];
  for await (const { number, cells } of sheet.rows()) {
    rows.push({ number, place: `line ${number}`, names: Array.from(cells, (cell) => String(cell ?? '')) });
    if (rows.length === LINES_SEARCHED) break;
  }
  return rows;
}

async function* rowsBelow(
  { number: top, names, place }: Header,
  sheet: Sheet,
  mapping: Mapping,
  mergedFigures: FileOptions['merged'],
): AsyncGenerator<FileRow> {
  const layout = layoutOf(names, mapping, place);
  const { figures, rivals } = mapping.vocabulary;
  const figureAt = new Map(
    [...layout.fields].flatMap(([field, index]) =>
      figures.includes(field.replace(/\..*/s, '.')) ? [[index, field]] : [],
    ),
  );
  const inheritedBy = (await sheet.merges()).follow();

  for await (const row of sheet.rows()) {
    const { number } = row;
    const cells = Array.from(row.cells, (cell) => cell ?? '');
    if (number <= top || isDecoration(cells, names)) continue;
    if (cells.length > names.length) {
      throw new ImportError(`line ${number}: ${quoted(cells.at(-1))} is in a column that has no name in the header`);
    }
    let { flaws } = row;
    let merged: number[] | undefined;
    for (const [column, above] of inheritedBy(row)) {
      const figure = figureAt.get(column);
      if (figure && !mergedFigures) {
        throw new ImportError(
          `line ${number}: ${quoted(names[column])} is merged with line ${above.number}. If each row has that much, pass --merged each. ` +
            `If they have it together, pass --merged once${rivals.includes(figure) ? ' --skip-empty' : ''}`,
        );
      }
      if (figure && mergedFigures === 'once') continue;
      cells[column] = above.cells[column] ?? '';
      (merged ??= []).push(column);
      const flaw = above.flaws?.get(column);
      if (flaw) (flaws ??= new Map()).set(column, flaw);
    }
    yield { place: `line ${number}`, layout, values: withoutNulls(cells, layout), flaws, merged };
  }
}
