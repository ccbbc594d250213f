/** Some of a file's rows, by their indexes. */
export class RowSet {
  count = 0;
  private readonly flags: Uint8Array;

  constructor(rowCount: number) {
    this.flags = new Uint8Array(rowCount);
  }

  add(index: number): void {
    this.flags[index] = 1;
    this.count++;
  }

  has(index: number): boolean {
    return this.flags[index] === 1;
  }

  *[Symbol.iterator](): Generator<number> {
    for (let index = this.flags.indexOf(1); index >= 0; index = this.flags.indexOf(1, index + 1)) yield index;
  }
}
