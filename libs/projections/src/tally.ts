type Part = string | null;
type Branch = Map<Part, unknown>;

/**
 * Rows that add up, found by a key whose parts may be users' text. Each distinct ending of a key takes a map, so the
 * part that varies most should come first.
 */
export class Tally<Row> {
  readonly rows: Row[] = [];
  private readonly root: Branch = new Map();

  constructor(private readonly merge: (into: Row, more: Row) => void) {}

  /** All keys have the same number of parts. */
  add(key: readonly [Part, ...Part[]], row: Row): void {
    let branch = this.root;
    for (let place = key.length - 1; place > 0; place--) {
      const part = key[place] as Part;
      let next = branch.get(part) as Branch | undefined;
      if (!next) branch.set(part, (next = new Map()));
      branch = next;
    }
    const earlier = branch.get(key[0]) as Row | undefined;
    if (earlier) return this.merge(earlier, row);
    branch.set(key[0], row);
    this.rows.push(row);
  }
}
