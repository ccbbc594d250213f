import { NumberList } from './number-list';

/** Puts a file's rows in the order they happened. Rows of one instant follow the direction in which the file runs. */
export class Timeline {
  private readonly moments = new NumberList();
  private readonly lastByAccount = new Map<string, number | null>();
  private trendWithinAccounts = 0;
  private trend = 0;
  private first: number | undefined;
  private last: number | undefined;

  get accounts(): Iterable<string> {
    return this.lastByAccount.keys();
  }

  get accountCount(): number {
    return this.lastByAccount.size;
  }

  /** Adds the next row of the file. One with no time stays beside the row before it. */
  add(account: string, moment: number | undefined): void {
    const previous = this.lastByAccount.get(account);
    // The name is copied, because a slice of the file's text would keep that whole piece in memory.
    this.lastByAccount.set(
      previous === undefined ? Buffer.from(account).toString() : account,
      moment ?? previous ?? null,
    );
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
    const moment = (index: number): number =>
      Number.isNaN(this.moments.at(index)) ? (this.first ?? 0) : this.moments.at(index);
    const indexes = new Uint32Array(this.moments.length).map((_, index) => index);
    return indexes.sort((a, b) => moment(a) - moment(b) || (a - b) * direction);
  }
}
