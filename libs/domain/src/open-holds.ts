import BTree from 'sorted-btree';
import { ascending, Collection, type Difference, type Index } from './collection';
import type { Credits } from './credits';
import type { Pricing } from './fields';
import type { Draw } from './grants';
import type { Costing } from './prices';
import type { Instant } from './time';

/** What a lapse charges, as it was priced: whole credits, or a cost. */
export type SoFar = Pricing & Partial<Costing> & { readonly amount?: Credits };

export interface Hold {
  readonly id: string;
  /** The version of the event that placed it. */
  readonly version: number;
  readonly member_id: string | null;
  readonly amount: Credits;
  /** The credits it pins. They fall short of `amount` by what it reserves of the overdraft. */
  readonly pins: readonly Draw[];
  readonly placed_by: string;
  readonly expires_at: Instant;
  readonly created_at: Instant;
  readonly so_far?: SoFar;
  /** It was given something that its capture inherits. */
  readonly described?: true;
}

const lapsing: Index<Hold> = {
  has: () => true,
  order: (a, b) => ascending(a.expires_at, b.expires_at) || a.version - b.version,
};

/** An account's holds that are still open. */
export class OpenHolds {
  static readonly NONE = new OpenHolds(Collection.empty({ lapsing }), new BTree());

  private constructor(
    private readonly holds: Collection<Hold, 'lapsing'>,
    private readonly byMember: BTree<string, Credits>,
  ) {}

  get size(): number {
    return this.holds.size;
  }

  get(id: string): Hold | undefined {
    return this.holds.get(id);
  }

  /** Soonest to lapse first. */
  all(): Iterable<Hold> {
    return this.holds.in('lapsing');
  }

  nextToLapse(): Hold | undefined {
    return this.holds.first('lapsing');
  }

  heldBy(memberId: string): Credits {
    return this.byMember.get(memberId) ?? 0;
  }

  since(earlier: OpenHolds): Difference<Hold>[] {
    return this.holds.since(earlier.holds);
  }

  with(holds: readonly Hold[]): OpenHolds {
    return this.changed(holds, 1);
  }

  without(hold: Hold): OpenHolds {
    return this.changed([hold], -1);
  }

  private changed(holds: readonly Hold[], sign: 1 | -1): OpenHolds {
    if (holds.length === 0) return this;
    let { byMember } = this;
    for (const { member_id, amount } of holds) {
      if (member_id === null) continue;
      const held = (byMember.get(member_id) ?? 0) + sign * amount;
      byMember = held === 0 ? byMember.without(member_id) : byMember.with(member_id, held, true);
    }
    const changed = this.holds.changed(
      holds,
      ({ id }) => id,
      (_, hold) => (sign > 0 ? hold : undefined),
    );
    return new OpenHolds(changed, byMember);
  }
}
