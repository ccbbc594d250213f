import iconv from 'iconv-lite';
import { ImportError, quoted } from '../import-error';
import { firstChunk, type Bytes } from './source';

/** A file's text from its start, in pieces, with every line end as `\n`. */
export type Text = () => AsyncGenerator<string>;

const BYTE_ORDER_MARKS = [
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
] as const;

const NOT_TEXT = [
  ['d0cf11e0', 'an old Excel workbook, or one with a password: save it as .xlsx without one, or as CSV'],
  ['504b0304', 'a zip archive or a workbook inside a .gz: unpack it'],
  ['1f8b', 'compressed twice: unpack it'],
  ['5047444d5001', 'a database dump: restore it, and export the table as CSV'],
  ['53514c69746520666f726d6174203300', 'an SQLite database: export the table as CSV'],
  ['25504446', 'a PDF: download the data as CSV or .xlsx'],
] as const;

/**
 * Bytes that Western text in Windows-1252 does not hold: four accented letters in a row (a word of another script),
 * the codes it leaves unused, and the commonest characters of UTF-8.
 */
const NOT_WINDOWS_1252 =
  /[\x81-\x84\x86-\x9f\xa1-\xff]{4}|[\x81\x8d\x8f\x90\x9d]|[\xc2\xc3][\x80-\xbf]|\xe2\x80[\x80-\xbf]/;

export async function openText(source: Bytes, givenEncoding?: string): Promise<Text> {
  if (givenEncoding !== undefined && !iconv.encodingExists(givenEncoding)) {
    throw new ImportError(`--encoding ${quoted(givenEncoding)} is not known: try utf-8, windows-1251 or shift_jis`);
  }
  const head = await firstChunk(source);
  const binary = NOT_TEXT.find(([signature]) => head.toString('hex', 0, 16).startsWith(signature));
  if (binary) throw new ImportError(`the file is ${binary[1]}`);

  if (givenEncoding === undefined) {
    const encoding = wideEncoding(head) ?? (await narrowEncoding(source));
    return () => decode(source, encoding);
  }
  const line = await firstLineWith(/\ufffd/, decode(source, givenEncoding));
  if (line) throw new ImportError(`line ${line}: this is not ${givenEncoding} text. Name another with --encoding`);
  return () => decode(source, givenEncoding);
}

/** Without a mark, UTF-16 shows in the zero byte that comes with every ASCII character. */
function wideEncoding(head: Buffer): string | undefined {
  const marked = BYTE_ORDER_MARKS.find(([mark]) => head.toString('hex', 0, 4).startsWith(mark));
  if (marked) return marked[1];
  const zeros = (parity: number): number => head.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (Math.abs(odd - even) <= head.length / 8) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

async function narrowEncoding(source: Bytes): Promise<string> {
  if (await isUtf8(source)) return 'utf-8';
  if (!(await firstLineWith(NOT_WINDOWS_1252, decode(source, 'latin1')))) return 'windows-1252';
  const line = await firstLineWith(/\ufffd/, decode(source, 'utf-8'));
  throw new ImportError(
    `line ${line}: the file is neither all UTF-8 nor Windows-1252. ` +
      'Save it as UTF-8, or name its encoding with --encoding (such as windows-1251, gbk or shift_jis)',
  );
}

async function isUtf8(source: Bytes): Promise<boolean> {
  const decoder = new TextDecoder('utf-8', { fatal: true });
  const accepts = (chunk?: Buffer): boolean => {
    try {
      decoder.decode(chunk, { stream: chunk !== undefined });
      return true;
    } catch {
      return false;
    }
  };
  for await (const chunk of source.chunks()) if (!accepts(chunk)) return false;
  return accepts();
}

async function firstLineWith(pattern: RegExp, text: AsyncIterable<string>): Promise<number | undefined> {
  let line = 1;
  for await (const piece of text) {
    const at = piece.search(pattern);
    if (at >= 0) return line + lineEndsIn(piece.slice(0, at));
    line += lineEndsIn(piece);
  }
  return undefined;
}

export function lineEndsIn(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

async function* decode(source: Bytes, encoding: string): AsyncGenerator<string> {
  const decoder = iconv.getDecoder(encoding);
  const withPlainLineEnds = (text: string): string => text.replace(/\r\r\n|\r\n?/g, '\n');
  let pending = '';
  for await (const chunk of source.chunks()) {
    const text = pending + decoder.write(chunk);
    // The \n that goes with a last \r may open the next chunk.
    pending = /\r*$/.exec(text.slice(-2))?.[0] ?? '';
    yield withPlainLineEnds(text.slice(0, text.length - pending.length));
  }
  yield withPlainLineEnds(pending + (decoder.end() ?? ''));
}
