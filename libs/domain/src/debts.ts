import { ascending, Collection, type Index } from './collection';
import { type Credits, total } from './credits';
import { type Draw, slice } from './grants';

/** How one spend has been covered so far. */
export interface Funding {
  /** Of the event that spent. */
  readonly version: number;
  /** What it drew at once, and then what repaid its debt, in order. */
  readonly draws: readonly Draw[];
  /** What is still owed of it. */
  readonly owed: Credits;
  /** Where the spend is a reversal: the grant that lacked these credits. */
  readonly grant_id?: string;
}

/** With its place among the account's debts: what is still owed of older ones. */
export interface QueuedFunding extends Funding {
  readonly ahead: Credits;
}

/** Oldest debt first, or with `debt_of` the debt of the event that has that version. */
export interface Repayment {
  readonly draws: readonly Draw[];
  readonly debt_of?: number;
}

interface Followed extends Funding {
  readonly id: string;
  /** What is owed between the followed debt before it and this one. Unlike `ahead`, a repayment changes few of these. */
  readonly gap: Credits;
}

const INDEXES = {
  owing: { has: ({ owed }) => owed > 0, order: (a, b) => a.version - b.version },
  byGrant: {
    has: ({ grant_id }) => grant_id !== undefined,
    order: (a, b) => ascending(a.grant_id ?? '', b.grant_id ?? '') || b.version - a.version,
  },
} satisfies Record<string, Index<Followed>>;

/**
 * Follows some of an account's spends through its repayments. Debts are repaid oldest first, but an account keeps only
 * their sum, so that a top-up costs the same however many there are. Whose debt a repayment went to is worked out here.
 */
export class Fundings {
  static readonly NONE = new Fundings(Collection.empty<Followed, keyof typeof INDEXES>(INDEXES), 0);

  private constructor(
    private readonly followed: Collection<Followed, keyof typeof INDEXES>,
    /** What is owed up to the end of the last followed debt. */
    private readonly reach: Credits,
  ) {}

  get size(): number {
    return this.followed.size;
  }

  get isOwing(): boolean {
    return this.reach > 0;
  }

  /** One of which nothing is left is no longer followed. */
  get(version: number): Funding {
    return this.followed.get(`${version}`) ?? { version, draws: [], owed: 0 };
  }

  /** What that grant lacked at its reversals, latest first. */
  ofGrant(grant_id: string): Generator<Funding> {
    return this.followed.in('byGrant', { grant_id, version: Infinity }, (other) => other.grant_id === grant_id);
  }

  /** Oldest first. */
  all(): QueuedFunding[] {
    let reach = 0;
    return this.followed
      .all()
      .sort(INDEXES.owing.order)
      .map(({ id, gap, ...funding }) => {
        reach += gap + funding.owed;
        return { ...funding, ahead: funding.owed > 0 ? reach - funding.owed : 0 };
      });
  }

  /** Follows these too. They come oldest first, and after all that it has. */
  with(fundings: readonly QueuedFunding[]): Fundings {
    let { reach } = this;
    const added = fundings.map(({ ahead, ...funding }) => {
      const gap = funding.owed > 0 ? ahead - reach : 0;
      reach += gap + funding.owed;
      return { ...funding, id: `${funding.version}`, gap };
    });
    return this.put(added, reach);
  }

  repaid({ draws, debt_of }: Repayment): Fundings {
    if (!this.isOwing) return this;
    return debt_of === undefined ? this.repaidInTurn(draws) : this.cancelled(debt_of, total(draws));
  }

  /** The last `amount` of what a spend drew has gone back. */
  undone(version: number, amount: Credits): Fundings {
    const spend = this.followed.get(`${version}`);
    if (!spend) return this;
    return this.put([{ ...spend, draws: slice(spend.draws, 0, total(spend.draws) - amount) }], this.reach);
  }

  private repaidInTurn(draws: readonly Draw[]): Fundings {
    const take = taker(draws);
    const changed: Followed[] = [];
    for (const debt of this.followed.in('owing')) {
      const gap = debt.gap - total(take(debt.gap));
      const own = take(debt.owed);
      const owed = debt.owed - total(own);
      changed.push({ ...debt, gap, owed, draws: debt.draws.concat(own) });
      if (owed > 0) break;
    }
    return this.put(changed, Math.max(this.reach - total(draws), 0));
  }

  private cancelled(version: number, amount: Credits): Fundings {
    const debt = this.followed.first('owing', { version });
    if (!debt) return this;
    const reach = this.reach - amount;
    if (debt.version > version) return this.put([{ ...debt, gap: debt.gap - amount }], reach);
    if (debt.owed > amount) return this.put([{ ...debt, owed: debt.owed - amount }], reach);

    const paid = { ...debt, gap: 0, owed: 0 };
    const next = this.followed.first('owing', { version: version + 1 });
    return next ? this.put([paid, { ...next, gap: debt.gap + next.gap }], reach) : this.put([paid], reach - debt.gap);
  }

  private put(spends: readonly Followed[], reach: Credits): Fundings {
    if (spends.length === 0) return this;
    const followed = this.followed.changed(
      spends,
      ({ id }) => id,
      (_, spend) => (spend.owed > 0 || spend.draws.length > 0 ? spend : undefined),
    );
    return new Fundings(followed, reach);
  }
}

/** Hands out the draws' credits in order, as many as each call asks for, while they last. */
function taker(draws: readonly Draw[]): (wanted: Credits) => Draw[] {
  let [place, used] = [0, 0];
  return (wanted) => {
    const taken: Draw[] = [];
    for (let next = draws[place]; next && wanted > 0; next = draws[place]) {
      const amount = Math.min(wanted, next.amount - used);
      taken.push({ grant_id: next.grant_id, amount });
      wanted -= amount;
      used += amount;
      if (used === next.amount) [place, used] = [place + 1, 0];
    }
    return taken;
  };
}

export function sizeOf({ draws, owed }: Funding): Credits {
  return total(draws) + owed;
}

/** Where the last `amount` of the `outstanding` credits go back to: to cancel what is owed, then last drawn first. */
export function unwind(funding: Funding, outstanding: Credits, amount: Credits): { cancelled: Credits; back: Draw[] } {
  const cancelled = Math.min(amount, funding.owed);
  return { cancelled, back: slice(funding.draws, outstanding - amount, outstanding - cancelled).reverse() };
}
