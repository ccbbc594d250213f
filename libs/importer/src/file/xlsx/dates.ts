import type { Archive } from './archive';

const DAY_MS = 86_400_000;
const [EPOCH_1900, EPOCH_1904] = [Date.UTC(1899, 11, 30), Date.UTC(1904, 0, 1)];
const LAST_DAY = 2_950_000;
const MAX_STYLES = 100_000;

/** A workbook keeps a date as a number of days. Only the cell's style says that it is one. */
export type DateStyle = 'date' | 'date and time' | 'time';

/** The formats that have a number and are not written out, East Asian ones too. */
const BUILT_IN: [style: DateStyle, ids: number[]][] = [
  ['date', [14, 15, 16, 17, 27, 28, 29, 30, 31, 36, 50, 51, 52, 53, 54, 57, 58]],
  ['time', [18, 19, 20, 21, 32, 33, 34, 35, 45, 46, 47, 55, 56]],
  ['date and time', [22]],
];

/** For each of the workbook's cell styles, how it shows a date, if it does. */
export async function readDateStyles(archive: Archive, path: string | undefined): Promise<(DateStyle | undefined)[]> {
  const formats = new Map<number, DateStyle | undefined>(
    BUILT_IN.flatMap(([style, ids]) => ids.map((id) => [id, style] as const)),
  );
  const styles: (DateStyle | undefined)[] = [];
  let list = '';
  if (path === undefined || !archive.has(path)) return styles;
  await archive.read(path, {
    open(element, { numFmtId, formatCode = '' }) {
      if (element === 'numFmts' || element === 'cellXfs') list = element;
      if (element === 'numFmt' && list === 'numFmts') formats.set(Number(numFmtId), styleOf(formatCode));
      if (element === 'xf' && list === 'cellXfs') styles.push(formats.get(Number(numFmtId)));
      if (formats.size + styles.length > MAX_STYLES) throw new Error(`it has over ${MAX_STYLES} styles`);
    },
    close(element) {
      if (element === list) list = '';
    },
  });
  return styles;
}

function styleOf(format: string): DateStyle | undefined {
  // Quoted and escaped text, padding, colours and currencies have letters that mean nothing.
  const codes = format.replace(/"[^"]*"|[\\_*].|\[[^[\]]*\]|general/gi, '');
  if (/[#?]|(?<![s0.])\.?0/i.test(codes)) return undefined;
  const [hasDate, hasTime] = [/[dy]|mmm/i.test(codes), /[hs]/i.test(codes)];
  if (hasDate) return hasTime ? 'date and time' : 'date';
  return hasTime ? 'time' : undefined;
}

/** A date cell as ISO 8601 text. A time that the style hides is kept. */
export function dateText(days: number, style: DateStyle, from1904: boolean): string | undefined {
  if (!(days >= 0 && days < LAST_DAY)) return undefined;
  const text = new Date((from1904 ? EPOCH_1904 : EPOCH_1900) + Math.round(days * DAY_MS)).toISOString();
  if (style === 'date' && Number.isInteger(days)) return text.slice(0, 10);
  return (style === 'time' && days < 1 ? text.slice(11, -1) : text).replace('.000', '');
}
