import { NotUnderstood } from '../fault';

export interface Line {
  /** Counted from 1, blank lines included. */
  readonly number: number;
  readonly text: string;
}

/** Far past any event, and the bound on what a file without line ends can make us hold. */
const MAX_LINE = 32 * 2 ** 20;

/**
 * The lines that are not blank, of UTF-8 or UTF-16 text with or without a byte order mark. They come as many at a time
 * as have arrived, which spares a wait for each.
 */
export async function* linesOf(bytes: AsyncIterable<Buffer>): AsyncGenerator<Line[]> {
  let number = 1;
  let unfinished = '';
  for await (const piece of withLineFeeds(decode(bytes))) {
    const texts = piece.split('\n');
    texts[0] = unfinished + texts[0];
    unfinished = texts.pop() ?? '';
    yield texts.map((text) => ({ number: number++, text: text.trim() })).filter(({ text }) => text !== '');
    if (unfinished.length > MAX_LINE) throw new NotUnderstood(`Line ${number} is too long to be an event.`);
  }
  if (/\S/.test(unfinished)) yield [{ number, text: unfinished.trim() }];
}

/** CRLF and CR become LF. A CR at the end of a piece waits to see what follows it. */
async function* withLineFeeds(pieces: AsyncIterable<string>): AsyncGenerator<string> {
  let waiting = '';
  for await (const piece of pieces) {
    const text = waiting + piece;
    waiting = text.endsWith('\r') ? '\r' : '';
    yield text.includes('\r') ? text.slice(0, text.length - waiting.length).replace(/\r\n?/g, '\n') : text;
  }
}

async function* decode(bytes: AsyncIterable<Buffer>): AsyncGenerator<string> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let start = Buffer.alloc(0);
  for await (const chunk of bytes) {
    if (decoder) {
      yield decoder.decode(chunk, { stream: true });
      continue;
    }
    start = Buffer.concat([start, chunk]);
    if (start.length < 2) continue;
    decoder = new TextDecoder(encodingOf(start));
    yield decoder.decode(start, { stream: true });
  }
  yield decoder ? decoder.decode() : start.toString();
}

/** An export starts with an ASCII character, which in UTF-16 comes with a zero byte. */
function encodingOf(start: Buffer): string {
  if (start.readUInt16BE() === 0xfffe || start[1] === 0) return 'utf-16le';
  return start.readUInt16BE() === 0xfeff || start[0] === 0 ? 'utf-16be' : 'utf-8';
}
