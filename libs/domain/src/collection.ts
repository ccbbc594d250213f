import BTree from 'sorted-btree';
import diffAgainst from 'sorted-btree/extended/diffAgainst';

/** Some of a collection's items, in an order in which no two are equal. */
export interface Index<Item> {
  has(item: Item): boolean;
  readonly order: (a: Item, b: Item) => number;
}

/** An item that was added, changed or removed. */
export interface Difference<Item> {
  readonly before?: Item;
  readonly after?: Item;
}

type Trees<Item, Name extends string> = Readonly<Record<Name, BTree<Item, undefined>>>;

export function ascending<T extends string | number>(a: T, b: T): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/**
 * Items by id, with indexes. It never changes: a changed one shares all that it can with the one before, so a rule's
 * work grows with what it touches, and not with what the account has.
 */
export class Collection<Item extends { readonly id: string }, Name extends string> {
  private constructor(
    private readonly indexes: readonly (readonly [Name, Index<Item>])[],
    private readonly byId: BTree<string, Item>,
    /** An item here only marks its place. `byId` has its latest figures. */
    private readonly trees: Trees<Item, Name>,
  ) {}

  static empty<Item extends { readonly id: string }, Name extends string>(
    indexes: Readonly<Record<Name, Index<Item>>>,
  ): Collection<Item, Name> {
    const named = Object.entries(indexes) as [Name, Index<Item>][];
    const trees = Object.fromEntries(named.map(([name, { order }]) => [name, new BTree(undefined, order)]));
    return new Collection(named, new BTree<string, Item>(undefined, ascending), trees as Trees<Item, Name>);
  }

  get size(): number {
    return this.byId.size;
  }

  get(id: string): Item | undefined {
    return this.byId.get(id);
  }

  /** In no useful order. */
  all(): Item[] {
    return this.byId.valuesArray();
  }

  /** @param from where to start: as much of an item as the index's order looks at */
  first(name: Name, from?: Partial<Item>): Item | undefined {
    const tree = this.trees[name];
    const place = from ? tree.getPairOrNextHigher(from as Item)?.[0] : tree.minKey();
    return place && this.get(place.id);
  }

  /** From `from` on, for as long as `within` holds. */
  *in(name: Name, from?: Partial<Item>, within?: (item: Item) => boolean): Generator<Item> {
    for (const place of this.trees[name].keys(from as Item | undefined)) {
      if (within && !within(place)) return;
      yield this.get(place.id) as Item;
    }
  }

  /** For each part in turn, `change` is given the item that it names, and answers what takes its place, if anything. */
  changed<Part>(
    parts: readonly Part[],
    idOf: (part: Part) => string,
    change: (before: Item | undefined, part: Part) => Item | undefined,
  ): Collection<Item, Name> {
    if (parts.length === 0) return this;
    const byId = this.byId.clone();
    let { trees } = this;
    for (const part of parts) {
      const id = idOf(part);
      const before = byId.get(id);
      const after = change(before, part);
      if (after) byId.set(id, after);
      else byId.delete(id);

      for (const [name, index] of this.indexes) {
        const from = before && index.has(before) ? before : undefined;
        const to = after && index.has(after) ? after : undefined;
        if (from && to ? index.order(from, to) === 0 : from === to) continue;
        if (trees[name] === this.trees[name]) trees = { ...trees, [name]: trees[name].clone() };
        if (from) trees[name].delete(from);
        if (to) trees[name].set(to, undefined);
      }
    }
    return new Collection(this.indexes, byId, trees);
  }

  /** It passes over what the two share. */
  since(earlier: Collection<Item, Name>): Difference<Item>[] {
    const found: Difference<Item>[] = [];
    if (earlier === this) return found;
    diffAgainst(
      earlier.byId,
      this.byId,
      (_, before) => void found.push({ before }),
      (_, after) => void found.push({ after }),
      (_, before, after) => void found.push({ before, after }),
    );
    return found;
  }
}
