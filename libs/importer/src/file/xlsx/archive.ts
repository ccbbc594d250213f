import { crc32 } from 'node:zlib';
import { SaxesParser } from 'saxes';
import { fromFdPromise, type Entry } from 'yauzl';
import { ImportError, printable } from '../../import-error';
import { checkUnpackedSize } from '../packed';

const MAX_PARTS = 10_000;
const MAX_DEPTH = 64;
/** The parser holds a tag or a text whole, and no cell is near this long. */
const MAX_BYTES_BETWEEN_TAGS = 4 * 1024 * 1024;

export type Attributes = Record<string, string | undefined>;

/** Is told of the elements of a part, by their names without a prefix. */
export interface Listener {
  open?(name: string, attributes: Attributes): void;
  /** `text` is what stood just before the closing tag. */
  close?(name: string, text: string): void;
}

/** The XML parts of a workbook's zip file. */
export interface Archive {
  has(path: string): boolean;
  bytes(path: string): AsyncGenerator<Buffer>;
  /** Parses a part, and pauses after each piece of it. */
  stream(path: string, listener: Listener): AsyncGenerator<void>;
  read(path: string, listener: Listener): Promise<void>;
}

export async function openArchive(descriptor: number): Promise<Archive> {
  const parts = new Map<string, Entry>();
  const zip = await fromFdPromise(descriptor, { autoClose: false }).catch(damaged);
  if (zip.entryCount > MAX_PARTS) throw new ImportError(`the file is a zip archive of over ${MAX_PARTS} parts`);
  try {
    for await (const entry of zip.eachEntry()) parts.set(entry.fileName.toLowerCase(), entry);
  } catch (error) {
    damaged(error);
  }
  // The reader fails on a part that is larger than it says, so the stated sizes can be trusted.
  const size = [...parts.values()].reduce((sum, part) => sum + part.uncompressedSize, 0);
  checkUnpackedSize(size, 'Save the sheet as CSV');

  async function* bytes(path: string): AsyncGenerator<Buffer> {
    const part = parts.get(path.toLowerCase()) ?? damaged(new Error(`it has no ${path}`));
    let checksum = 0;
    try {
      for await (const chunk of (await zip.openReadStreamPromise(part)) as AsyncIterable<Buffer>) {
        checksum = crc32(chunk, checksum);
        yield chunk;
      }
      if (checksum !== part.crc32) throw new Error(`the checksum of ${path} is wrong`);
    } catch (error) {
      damaged(error);
    }
  }

  async function* stream(path: string, listener: Listener): AsyncGenerator<void> {
    const xml = xmlParser(listener);
    try {
      for await (const chunk of bytes(path)) {
        xml.write(chunk);
        yield;
      }
      xml.end();
    } catch (error) {
      damaged(error);
    }
  }

  return {
    has: (path) => parts.has(path.toLowerCase()),
    bytes,
    stream,
    async read(path, listener) {
      const pieces = stream(path, listener);
      while (!(await pieces.next()).done);
    },
  };
}

function xmlParser(listener: Listener): { write(chunk: Buffer): void; end(): void } {
  const parser = new SaxesParser();
  const decoder = new TextDecoder('utf-8', { fatal: true });
  const local = (name: string): string => name.slice(name.indexOf(':') + 1);
  let [text, depth, sinceTag] = ['', 0, 0];

  parser.on('text', (more) => (text += more));
  parser.on('cdata', (more) => (text += more));
  parser.on('opentag', ({ name, attributes }) => {
    if (++depth > MAX_DEPTH) throw new Error(`its XML is nested over ${MAX_DEPTH} deep`);
    listener.open?.(local(name), attributes);
    [text, sinceTag] = ['', 0];
  });
  parser.on('closetag', ({ name }) => {
    listener.close?.(local(name), text);
    [text, depth] = ['', depth - 1];
  });
  return {
    write(chunk) {
      if ((sinceTag += chunk.length) > MAX_BYTES_BETWEEN_TAGS) throw new Error('it has a value of over 4 MiB');
      parser.write(decoder.decode(chunk, { stream: true }));
    },
    end: () => void parser.close(),
  };
}

function damaged(error: unknown): never {
  if (error instanceof ImportError) throw error;
  const cause = printable((error as Error).message.slice(0, 100));
  throw new ImportError(`the workbook cannot be read (${cause}). Save it again, or save the sheet as CSV`);
}
