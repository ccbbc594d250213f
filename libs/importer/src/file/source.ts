import { closeSync, createReadStream, openSync, read, statSync, writeFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { ImportError, printable } from '../import-error';
import { openScratchFile } from './scratch';

const CHUNK_BYTES = 64 * 1024;
const readAt = promisify(read);

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file',
  EACCES: 'permission is denied',
  EISDIR: 'it is a folder',
};

/** A file's bytes, which can be read any number of times. */
export interface Bytes {
  chunks(): AsyncGenerator<Buffer>;
}

export interface Source extends Bytes {
  descriptor: number;
  close(): void;
}

export async function firstChunk(bytes: Bytes): Promise<Buffer> {
  for await (const chunk of bytes.chunks()) return chunk;
  return Buffer.alloc(0);
}

/** Opens a file, a pipe, or standard input as `-`. */
export async function openSource(path: string): Promise<Source> {
  const descriptor = await openRereadable(path).catch((error: NodeJS.ErrnoException) => {
    throw new ImportError(`cannot read ${printable(path)}: ${CAUSES[error.code ?? ''] ?? error.message}`);
  });
  return {
    descriptor,
    async *chunks() {
      for (let position = 0; ;) {
        const { buffer, bytesRead } = await readAt(
          descriptor,
          Buffer.allocUnsafe(CHUNK_BYTES),
          0,
          CHUNK_BYTES,
          position,
        );
        if (bytesRead === 0) return;
        position += bytesRead;
        yield buffer.subarray(0, bytesRead);
      }
    },
    close: () => closeSync(descriptor),
  };
}

async function openRereadable(path: string): Promise<number> {
  const isStandardInput = path === '-' || path === '/dev/stdin';
  if (!isStandardInput && statSync(path).isFile()) return openSync(path, 'r');

  const copy = openScratchFile();
  try {
    for await (const chunk of isStandardInput ? process.stdin : createReadStream(path)) {
      writeFileSync(copy, chunk as Buffer);
    }
    return copy;
  } catch (error) {
    closeSync(copy);
    throw error;
  }
}
