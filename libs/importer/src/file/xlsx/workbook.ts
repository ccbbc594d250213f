import { posix } from 'node:path';
import { ImportError } from '../../import-error';
import { Spool } from '../../spool';
import { openArchive, type Archive } from './archive';
import { readDateStyles } from './dates';
import { Merges } from './merged';
import { sheetRows, textGatherer, type Book, type SheetRow } from './sheet';

/** Shared strings wait on disk. The first are kept in memory too, since those that repeat show up early. */
const STRINGS_KEPT = 20_000;
const KEPT_LENGTH = 100;
const MAX_STRINGS = 10_000_000;
const MAX_LINKS = 10_000;

export interface Sheet {
  name: string;
  hidden: boolean;
  rows(): AsyncGenerator<SheetRow>;
  merges(): Promise<Merges>;
}

export interface Workbook {
  sheets: Sheet[];
  close(): void;
}

interface Link {
  id?: string;
  kind: string;
  path: string;
}

export async function openWorkbook(descriptor: number): Promise<Workbook> {
  const archive = await openArchive(descriptor);
  const main = (await linksOf(archive, '')).find(({ kind }) => kind === 'officeDocument')?.path;
  if (!main?.endsWith('workbook.xml')) {
    throw new ImportError('the file is a zip archive but not an .xlsx workbook: unpack it, or save the sheet as CSV');
  }
  const links = await linksOf(archive, main);
  const pathOf = (wanted: string): string | undefined => links.find(({ kind }) => kind === wanted)?.path;

  const strings = new Spool<string>();
  try {
    const book: Book = {
      from1904: false,
      isUncalculated: false,
      dateStyles: await readDateStyles(archive, pathOf('styles')),
      sharedString: await readSharedStrings(archive, pathOf('sharedStrings'), strings),
    };
    const sheets: Sheet[] = [];
    await archive.read(main, {
      open(element, { name = '', state = 'visible', date1904, fullCalcOnLoad, ...others }) {
        if (element === 'workbookPr') book.from1904 ||= isSet(date1904);
        if (element === 'calcPr') book.isUncalculated ||= isSet(fullCalcOnLoad);
        if (element !== 'sheet' || sheets.length === links.length) return;
        const id = Object.entries(others).find(([key]) => key.endsWith(':id'))?.[1];
        const path = links.find((link) => link.id === id && link.kind === 'worksheet')?.path;
        if (!path) return;
        sheets.push({
          name,
          hidden: state !== 'visible',
          rows: () => sheetRows(archive, path, book),
          merges: () => Merges.read(archive, path),
        });
      },
    });
    return { sheets, close: () => strings.close() };
  } catch (error) {
    strings.close();
    throw error;
  }
}

function isSet(attribute: string | undefined): boolean {
  return attribute === '1' || attribute === 'true';
}

/** The parts that a part refers to. The archive itself is the part with no name. */
async function linksOf(archive: Archive, part: string): Promise<Link[]> {
  const folder = posix.dirname(part);
  const list = posix.join(folder, '_rels', `${posix.basename(part)}.rels`);
  const links: Link[] = [];
  if (!archive.has(list)) return links;
  await archive.read(list, {
    open(element, { Id, Type = '', Target = '' }) {
      if (element !== 'Relationship') return;
      if (links.length === MAX_LINKS) throw new Error(`it has over ${MAX_LINKS} parts`);
      links.push({ id: Id, kind: posix.basename(Type), path: posix.resolve('/', folder, Target).slice(1) });
    },
  });
  return links;
}

async function readSharedStrings(
  archive: Archive,
  path: string | undefined,
  strings: Spool<string>,
): Promise<Book['sharedString']> {
  const text = textGatherer();
  if (path !== undefined && archive.has(path)) {
    await archive.read(path, {
      close(element, content) {
        text.close(element, content);
        if (element === 'si') strings.push(text.take());
        if (strings.length > MAX_STRINGS) throw new Error('it has over ten million texts');
      },
      open: (element) => text.open(element),
    });
  }

  const kept = new Map<number, string>();
  return (index) => {
    if (!Number.isInteger(index) || index < 0 || index >= strings.length) throw new Error('a cell has lost its text');
    const string = kept.get(index) ?? strings.at(index);
    if (index < STRINGS_KEPT && string.length <= KEPT_LENGTH) kept.set(index, string);
    return string;
  };
}
