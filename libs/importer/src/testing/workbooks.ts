import { buffer } from 'node:stream/consumers';

// eslint-disable-next-line @typescript-eslint/no-require-imports -- it has no types
const { ZipFile } = require('yazl');

/** The cell styles, by number. */
export const [DATE, DATE_AND_TIME, DOLLARS] = [1, 2, 3];
const STYLES = `<styleSheet>
  <numFmts><numFmt numFmtId="164" formatCode="dd/mm/yyyy\\ hh:mm"/><numFmt numFmtId="165" formatCode="0.0 &quot;USD&quot;;[Red]0.0"/></numFmts>
  <cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
  <cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs>
</styleSheet>`;

export const text = (value: string) => `<c t="inlineStr"><is><t>${value}</t></is></c>`;
export const number = (value: number | string, style = 0) => `<c s="${style}"><v>${value}</v></c>`;
export const row = (...cells: string[]) => `<row>${cells.join('')}</row>`;
export const header = (...names: string[]) => row(...names.map(text));
const link = (id: string, kind: string, target: string) =>
  `<Relationship Id="${id}" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/${kind}" Target="${target}"/>`;

export function zipOf(parts: Record<string, string>): Promise<Buffer> {
  const zip = new ZipFile();
  for (const [path, xml] of Object.entries(parts))
    zip.addBuffer(Buffer.from(xml), path, { compress: path !== 'xl/1.xml' });
  zip.end();
  return buffer(zip.outputStream);
}

/** The sheets come before the strings that they use, as Excel writes them. */
export function workbookOf(
  sheets: Record<string, string[]>,
  { strings = '', properties = '', calculation = '', merged = [] as string[] } = {},
): Promise<Buffer> {
  const names = Object.keys(sheets);
  const merges = merged.map((range) => `<mergeCell ref="${range}"/>`).join('');
  return zipOf({
    ...Object.fromEntries(
      names.map((name, at) => [
        `xl/${at}.xml`,
        `<worksheet><sheetData>${sheets[name]?.join('')}</sheetData><mergeCells>${merges}</mergeCells></worksheet>`,
      ]),
    ),
    '_rels/.rels': `<Relationships>${link('w', 'officeDocument', 'xl/workbook.xml')}</Relationships>`,
    'xl/workbook.xml': `<workbook><workbookPr ${properties}/><sheets>
      ${names.map((name, at) => `<sheet name="${name}" r:id="s${at}"/>`).join('')}</sheets><calcPr ${calculation}/></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${names.map((_, at) => link(`s${at}`, 'worksheet', `${at}.xml`)).join('')}
      ${link('a', 'styles', '/xl/styles.xml')}${link('b', 'sharedStrings', 'strings.xml')}</Relationships>`,
    'xl/styles.xml': STYLES,
    'xl/strings.xml': `<sst>${strings}</sst>`,
  });
}

/** A sheet from lines of CSV with no quotes. A cell that starts with `<` is its own XML. */
export function sheetOf(...lines: string[]): string[] {
  const cell = (value: string): string => {
    if (value === '' || value.startsWith('<')) return value || '<c/>';
    return Number.isNaN(Number(value)) ? text(value) : number(value);
  };
  return lines.map((line) => row(...line.split(',').map(cell)));
}
