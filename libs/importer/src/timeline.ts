import { NumberList } from './number-list';

/** One account's rows, and the span of their times. */
export interface AccountRows {
  account: string;
  indexes: Uint32Array;
  from: number;
  to: number;
}

/** Puts a file's rows in the order they happened. Rows of one instant follow the direction in which the file runs. */
export class Timeline {
  private readonly moments = new NumberList();
  /** For each row, the number of its account. */
  private readonly owners = new NumberList();
  private readonly numbers = new Map<string, number>();
  /** By the account's number. */
  private readonly latest: (number | undefined)[] = [];
  private trendWithinAccounts = 0;
  private trend = 0;
  private first: number | undefined;
  private last: number | undefined;

  get accounts(): ReadonlyMap<string, unknown> {
    return this.numbers;
  }

  /** Adds the next row of the file. One with no time stays beside the row before it. */
  add(account: string, moment: number | undefined): void {
    const owner = this.numbers.get(account) ?? this.numbers.size;
    // The name is copied, because a slice of the file's text would keep that whole piece in memory.
    if (owner === this.numbers.size) this.numbers.set(Buffer.from(account).toString(), owner);
    const previous = this.latest[owner];
    this.latest[owner] = moment ?? previous;
    this.owners.push(owner);
    if (moment !== undefined) {
      this.first ??= moment;
      this.trendWithinAccounts += Math.sign(moment - (previous ?? moment));
      this.trend += Math.sign(moment - (this.last ?? moment));
      this.last = moment;
    }
    this.moments.push(this.last ?? NaN);
  }

  /** The rows' indexes, oldest first. `newestFirst` decides where the times themselves show no direction. */
  oldestFirst(newestFirst: boolean): Uint32Array {
    const direction =
      Math.sign(this.trendWithinAccounts || this.trend) || (newestFirst && this.last !== undefined ? -1 : 1);
    return this.moments.indexes().sort((a, b) => this.momentOf(a) - this.momentOf(b) || (a - b) * direction);
  }

  /** Splits what `oldestFirst` gave by account. */
  *byAccount(order: Uint32Array): Generator<AccountRows> {
    const ownerAt = (indexes: Uint32Array, at: number): number => this.owners.at(indexes[at] ?? 0);
    const indexes = order.toSorted((a, b) => this.owners.at(a) - this.owners.at(b));
    let end = 0;
    for (const [account, owner] of this.numbers) {
      const start = end;
      while (end < indexes.length && ownerAt(indexes, end) === owner) end++;
      const [from, to] = [this.momentOf(indexes[start] ?? 0), this.momentOf(indexes[end - 1] ?? 0)];
      yield { account, indexes: indexes.subarray(start, end), from, to };
    }
  }

  private momentOf(index: number): number {
    return Number.isNaN(this.moments.at(index)) ? (this.first ?? 0) : this.moments.at(index);
  }
}
