/** Rows that add up, found by a key whose parts may be users' text. */
export class Tally<Row> {
  private readonly byKey = new Map<string, Row>();

  constructor(private readonly merge: (into: Row, more: Row) => void) {}

  add(key: readonly (string | null)[], row: Row): void {
    // Text never holds U+0000, so no two keys are spelled alike.
    let spelling = '';
    for (const part of key) spelling += part === null ? '\0-' : `\0+${part}`;
    const earlier = this.byKey.get(spelling);
    if (earlier) this.merge(earlier, row);
    else this.byKey.set(spelling, row);
  }

  get rows(): Row[] {
    return [...this.byKey.values()];
  }
}

export interface UsageSums {
  consumed: bigint;
  event_count: number;
}

export function addUsage(into: UsageSums, more: UsageSums): void {
  into.consumed += more.consumed;
  into.event_count += more.event_count;
}
