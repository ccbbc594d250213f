import { hash } from 'node:crypto';
import { NumberList } from '../number-list';

/** 52 bits of a text's hash, which a double holds. Only texts of one account and one millisecond are compared. */
function markOf(text: string): number {
  return parseInt(hash('sha256', text, 'hex').slice(0, 13), 16);
}

/** Items that each have a moment and a text, in 24 bytes apiece. Each can be taken once. */
export class MomentIndex {
  private readonly moments = new NumberList();
  private readonly marks = new NumberList();
  private order: Uint32Array = new Uint32Array();
  /** At the first of equal items, how many of them are taken. */
  private taken = new Uint32Array();

  get length(): number {
    return this.moments.length;
  }

  /** Items are numbered from 0 as they are added. */
  add(moment: number, text: string): void {
    this.moments.push(moment);
    this.marks.push(markOf(text));
  }

  /** Ends the adding, and says which items may be taken. */
  seal(keep: (item: number) => boolean = () => true): void {
    const { moments, marks } = this;
    this.order = moments
      .indexes()
      .filter(keep)
      .sort((a, b) => this.compare(a, moments.at(b), marks.at(b)));
    this.taken = new Uint32Array(this.order.length);
  }

  has(moment: number, text: string): boolean {
    return this.find(moment, markOf(text), false) !== undefined;
  }

  take(moment: number, text: string): number | undefined {
    return this.find(moment, markOf(text), true);
  }

  private find(moment: number, mark: number, takes: boolean): number | undefined {
    let [low, high] = [0, this.order.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.compare(this.order[middle] ?? 0, moment, mark) < 0) low = middle + 1;
      else high = middle;
    }
    const taken = takes ? (this.taken[low] ?? 0) : 0;
    const item = this.order[low + taken];
    if (item === undefined || this.compare(item, moment, mark) !== 0) return undefined;
    if (takes) this.taken[low] = taken + 1;
    return item;
  }

  private compare(item: number, moment: number, mark: number): number {
    return this.moments.at(item) - moment || this.marks.at(item) - mark;
  }
}
