import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { NotUnderstood } from '../fault';

/** Each text takes whole blocks, so a block's number fits 32 bits for up to 64 GB. */
const BLOCK = 16;
/** Before each text: the bytes set aside for it, and its length. */
const HEADER = 8;

/** Texts laid end to end. The newest are in memory, and the rest in a temporary file that has no name. */
export class TemporaryTexts {
  private readonly tail: Buffer;
  /** The bytes in the file, which come before the tail's. */
  private stored = 0;
  /** Block 0 is left empty, so that 0 can mean no text. */
  private filled = BLOCK;
  private file?: number;

  constructor(inMemory: number) {
    this.tail = Buffer.allocUnsafeSlow(inMemory);
  }

  /** Returns the text's place. `spare` bytes are left after it, for it to grow into. */
  append(text: string, spare = 0): number {
    const size = Math.ceil((HEADER + Buffer.byteLength(text) + spare) / BLOCK) * BLOCK;
    if (this.filled + size > this.tail.length) {
      this.stored += this.store(this.tail.subarray(0, this.filled), this.stored);
      this.filled = 0;
    }
    const at = this.stored + this.filled;
    if (size > this.tail.length) this.stored += this.store(laidOut(Buffer.alloc(size), 0, size, text), at);
    else {
      laidOut(this.tail, this.filled, size, text);
      this.filled += size;
    }
    return at / BLOCK;
  }

  read(place: number): string {
    const at = place * BLOCK;
    return this.bytes(at + HEADER, this.bytes(at, HEADER).readUInt32LE(4)).toString();
  }

  /** Overwrites a text if the new one fits, and returns its place. */
  replace(place: number, text: string): number {
    const at = place * BLOCK;
    const size = this.bytes(at, HEADER).readUInt32LE(0);
    if (HEADER + Buffer.byteLength(text) > size) return this.append(text, text.length >> 1);
    if (at < this.stored) this.store(laidOut(Buffer.alloc(size), 0, size, text), at);
    else laidOut(this.tail, at - this.stored, size, text);
    return place;
  }

  close(): void {
    if (this.file !== undefined) closeSync(this.file);
    this.file = undefined;
  }

  private bytes(at: number, length: number): Buffer {
    if (at >= this.stored) return this.tail.subarray(at - this.stored, at - this.stored + length);
    const bytes = Buffer.allocUnsafe(length);
    readSync(this.file ?? -1, bytes, 0, length, at);
    return bytes;
  }

  private store(bytes: Buffer, at: number): number {
    try {
      this.file ??= openNameless();
      for (let done = 0; done < bytes.length;) done += writeSync(this.file, bytes, done, undefined, at + done);
      return bytes.length;
    } catch (error) {
      throw new NotUnderstood(
        `A journal this long needs room for a temporary file in ${tmpdir()}, or where TMPDIR says: ${(error as Error).message}.`,
      );
    }
  }
}

function laidOut(bytes: Buffer, at: number, size: number, text: string): Buffer {
  bytes.writeUInt32LE(size, at);
  bytes.writeUInt32LE(bytes.write(text, at + HEADER), at + 4);
  return bytes;
}

/** Nothing is left behind, however the process ends. */
function openNameless(): number {
  const path = join(tmpdir(), `credit-ledger-${randomUUID()}`);
  const file = openSync(path, 'wx+', 0o600);
  unlinkSync(path);
  return file;
}
