type Key = readonly (string | null)[];

/** Rows that add up, found by a key whose parts may be users' text. */
export class Tally<Row> {
  private readonly byKey = new Map<string, Row>();
  /** A total over all accounts gets the same key again and again. */
  private lastKey: Key = [];
  private last: Row | undefined;

  constructor(private readonly merge: (into: Row, more: Row) => void) {}

  add(key: Key, row: Row): void {
    if (this.last && areAlike(key, this.lastKey)) return this.merge(this.last, row);

    // Text never holds U+0000, so no two keys are spelled alike.
    let spelling = '';
    for (const part of key) spelling += part === null ? '\0-' : `\0+${part}`;
    const earlier = this.byKey.get(spelling);
    if (earlier) this.merge(earlier, row);
    else this.byKey.set(spelling, row);
    this.lastKey = key;
    this.last = earlier ?? row;
  }

  get rows(): Row[] {
    return [...this.byKey.values()];
  }
}

function areAlike(a: Key, b: Key): boolean {
  return a.length === b.length && a.every((part, place) => part === b[place]);
}

export interface UsageSums {
  consumed: bigint;
  event_count: number;
}

export function addUsage(into: UsageSums, more: UsageSums): void {
  into.consumed += more.consumed;
  into.event_count += more.event_count;
}
