const BLOCK = 1024;

/** A list of doubles that grows by blocks. An array of millions would leave a copy of itself behind at each growth. */
export class NumberList {
  private readonly blocks: Float64Array[] = [];
  private count = 0;

  get length(): number {
    return this.count;
  }

  /** 0, 1, 2 and so on, to be sorted in the list's place. */
  indexes(): Uint32Array {
    return new Uint32Array(this.count).map((_, index) => index);
  }

  push(value: number): void {
    const block = (this.blocks[Math.floor(this.count / BLOCK)] ??= new Float64Array(BLOCK));
    block[this.count++ % BLOCK] = value;
  }

  at(index: number): number {
    return this.blocks[Math.floor(index / BLOCK)]?.[index % BLOCK] ?? 0;
  }
}
