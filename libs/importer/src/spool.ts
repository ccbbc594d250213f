import { closeSync, readSync, writeFileSync } from 'node:fs';
import { openScratchFile } from './file/scratch';
import { NumberList } from './number-list';

const WRITE_BYTES = 256 * 1024;

/** A list that lives in a temporary file, with eight bytes of memory an item. */
export class Spool<T> {
  private readonly descriptor = openScratchFile();
  private readonly ends = new NumberList();
  private pending = '';
  private end = 0;

  get length(): number {
    return this.ends.length;
  }

  push(item: T): void {
    const text = JSON.stringify(item);
    this.pending += text;
    this.end += Buffer.byteLength(text);
    this.ends.push(this.end);
    if (this.pending.length >= WRITE_BYTES) this.flush();
  }

  at(index: number): T {
    if (this.pending !== '') this.flush();
    const start = index === 0 ? 0 : this.ends.at(index - 1);
    const bytes = Buffer.allocUnsafe(this.ends.at(index) - start);
    readSync(this.descriptor, bytes, 0, bytes.length, start);
    return JSON.parse(bytes.toString()) as T;
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private flush(): void {
    writeFileSync(this.descriptor, this.pending);
    this.pending = '';
  }
}
