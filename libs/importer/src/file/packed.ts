import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { ImportError } from '../import-error';
import type { Bytes } from './source';

/** A few megabytes of .gz or .xlsx can unpack to gigabytes. */
const MAX_UNPACKED_BYTES = 1024 ** 3;
const CHUNK_BYTES = 64 * 1024;
/** Larger pieces make counting several times as fast. */
const COUNTING_CHUNK_BYTES = 1024 * 1024;

export function checkUnpackedSize(size: number, remedy: string): void {
  if (size > MAX_UNPACKED_BYTES) throw new ImportError(`the file unpacks to over the limit of 1 GiB. ${remedy}`);
}

/** The content of a gzip file. It is unpacked anew for each reading, so it takes no room on disk. */
export async function gunzipped(packed: Bytes): Promise<Bytes> {
  async function* unpack(chunkSize: number): AsyncGenerator<Buffer> {
    try {
      // The pipeline hands any error to the reader of its last stream.
      yield* pipeline(Readable.from(packed.chunks()), createGunzip({ chunkSize }), () => undefined);
    } catch (error) {
      throw new ImportError(`the .gz file is damaged or cut short (${(error as Error).message})`);
    }
  }

  let size = 0;
  for await (const chunk of unpack(COUNTING_CHUNK_BYTES)) {
    checkUnpackedSize((size += chunk.length), 'If that is right, unpack it yourself and import the result');
  }
  return { chunks: () => unpack(CHUNK_BYTES) };
}
