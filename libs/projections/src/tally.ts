type Key = Readonly<Record<string, string | null>>;

export interface Sum<K extends Key> {
  readonly key: K;
  amount: bigint;
  count: number;
}

/** Adds up amounts under keys that may hold users' text. */
export class Tally<K extends Key> {
  private readonly sums = new Map<string, Sum<K>>();

  add(key: K, amount: number): void {
    // Text never holds U+0000, so no two keys are spelled alike.
    let spelling = '';
    for (const field in key) spelling += key[field] === null ? '\0-' : `\0+${key[field]}`;

    const sum = this.sums.get(spelling);
    if (sum) {
      sum.amount += BigInt(amount);
      sum.count += 1;
    } else {
      this.sums.set(spelling, { key, amount: BigInt(amount), count: 1 });
    }
  }

  /** A row a key, with the sum as text under `amountColumn`, and the count under `event_count`. */
  rows(amountColumn: string): object[] {
    return Array.from(this.sums.values(), ({ key, amount, count }) => ({
      ...key,
      [amountColumn]: amount.toString(),
      event_count: count,
    }));
  }
}
