import { isAllotted } from './allotments';
import { ascending, Collection, type Difference, type Index } from './collection';
import type { Credits } from './credits';
import { allows, burnOrder, type Draw, draw, free, type Grant, type GrantCategory, type Return } from './grants';
import type { Instant } from './time';

const isOpen = (grant: Grant): boolean => free(grant) > 0 && !grant.scheduled;
const restrictionOf = ({ only_for }: Grant): string => JSON.stringify(only_for);
const byCategory = (a: Grant, b: Grant): number => ascending(a.category, b.category) || a.version - b.version;

const INDEXES = {
  spendable: { has: (grant) => isOpen(grant) && !grant.only_for, order: burnOrder },
  restricted: {
    has: (grant) => grant.only_for !== undefined && isOpen(grant),
    order: (a, b) => ascending(restrictionOf(a), restrictionOf(b)) || burnOrder(a, b),
  },
  starting: {
    has: ({ scheduled }) => scheduled,
    order: (a, b) => ascending(a.starts_at ?? '', b.starts_at ?? '') || burnOrder(a, b),
  },
  ending: {
    has: (grant) => grant.expires_at !== null && free(grant) > 0 && grant.category !== 'plan',
    order: (a, b) => ascending(a.expires_at ?? '', b.expires_at ?? '') || burnOrder(a, b),
  },
  allotted: { has: ({ category }) => isAllotted(category), order: byCategory },
  freeAllotted: { has: (grant) => isAllotted(grant.category) && free(grant) > 0, order: byCategory },
} satisfies Record<string, Index<Grant>>;

/** An account's grants that have credits left. Every list of them is in burn order. */
export class LiveGrants {
  static readonly NONE = new LiveGrants(Collection.empty<Grant, keyof typeof INDEXES>(INDEXES), 0, 0);

  private constructor(
    private readonly grants: Collection<Grant, keyof typeof INDEXES>,
    /** The credits of those that have not started. */
    readonly scheduled: Credits,
    /** The free credits of the restricted ones that have. */
    readonly restricted: Credits,
  ) {}

  get size(): number {
    return this.grants.size;
  }

  get(id: string): Grant | undefined {
    return this.grants.get(id);
  }

  all(): Grant[] {
    return this.grants.all().sort(burnOrder);
  }

  /** Those of these that have credits left. */
  only(ids: readonly string[]): Grant[] {
    return ids.flatMap((id) => this.get(id) ?? []).sort(burnOrder);
  }

  /**
   * Up to `amount` of the free credits that have started: the unrestricted ones, those that allow `subject`, and any
   * `others`.
   */
  draw(amount: Credits, subject?: string, others: readonly Grant[] = []): Draw[] {
    const restricted = this.allowing(subject, amount);
    const spendable = this.grants.in('spendable');
    if (restricted.length + others.length === 0) return draw(spendable, amount);
    return draw([...others, ...restricted, ...enough(spendable, amount)].sort(burnOrder), amount);
  }

  /** The restricted grants with free credits that allow `subject`: of each restriction, enough for `amount`. */
  allowing(subject: string | undefined, amount: Credits): Grant[] {
    return subject === undefined ? [] : this.restrictedOnes(amount, (grant) => allows(grant, subject));
  }

  /** As `allowing`, whatever they are for. It looks at one grant of each restriction that is not `wanted`. */
  restrictedOnes(amount: Credits, wanted: (grant: Grant) => boolean = () => true): Grant[] {
    const found: Grant[][] = [];
    for (let next = this.grants.first('restricted'); next;) {
      const restriction = restrictionOf(next);
      const alike = this.grants.in('restricted', next, (grant) => restrictionOf(grant) === restriction);
      if (wanted(next)) found.push(enough(alike, amount));
      next = this.grants.first('restricted', { only_for: next.only_for, priority: Infinity });
    }
    return found.flat();
  }

  nextToStart(): Grant | undefined {
    return this.grants.first('starting');
  }

  /** Of those with free credits and an end of their own, the first to end, at `from` or later. */
  nextToEnd(from?: Instant): Grant | undefined {
    return this.grants.first('ending', from === undefined ? undefined : { expires_at: from, priority: -Infinity });
  }

  /** Those with free credits whose own end is at `from` or later, and by `until`. */
  ending(from: Instant, until: Instant): Grant[] {
    const start = { expires_at: from, priority: -Infinity };
    return [...this.grants.in('ending', start, ({ expires_at }) => (expires_at ?? '') <= until)].sort(burnOrder);
  }

  /** Those with free credits, of a category that plans give. */
  freeOf(category: GrantCategory): Grant[] {
    return this.ofCategory('freeAllotted', category, 0);
  }

  /** Those from that version on, held or not, of a category that plans give. */
  allOf(category: GrantCategory, since = 0): Grant[] {
    return this.ofCategory('allotted', category, since);
  }

  since(earlier: LiveGrants): Difference<Grant>[] {
    return this.grants.since(earlier.grants);
  }

  /** With these, in place of any that have their ids. */
  with(grants: readonly Grant[]): LiveGrants {
    return this.changed(
      grants,
      ({ id }) => id,
      (_, grant) => grant,
    );
  }

  /** A grant that is new, or had run dry, takes its place in burn order. */
  credited(returns: readonly Return[], moment: Instant): LiveGrants {
    return this.changed(
      returns.filter(({ amount }) => amount > 0),
      ({ grant }) => grant.id,
      (live, { grant, amount }) =>
        live
          ? { ...live, remaining: live.remaining + amount }
          : Object.assign({}, grant, { remaining: amount, held: 0, scheduled: (grant.starts_at ?? '') > moment }),
    );
  }

  debited(draws: readonly Draw[]): LiveGrants {
    return this.drawn(draws, (grant, amount) => ({ ...grant, remaining: grant.remaining - amount }));
  }

  pinned(pins: readonly Draw[]): LiveGrants {
    return this.drawn(pins, (grant, amount) => ({ ...grant, held: grant.held + amount }));
  }

  unpinned(pins: readonly Draw[]): LiveGrants {
    return this.drawn(pins, (grant, amount) => ({ ...grant, held: grant.held - amount }));
  }

  private ofCategory(index: 'allotted' | 'freeAllotted', category: GrantCategory, version: number): Grant[] {
    return [...this.grants.in(index, { category, version }, (grant) => grant.category === category)].sort(burnOrder);
  }

  private drawn(draws: readonly Draw[], change: (grant: Grant, amount: Credits) => Grant): LiveGrants {
    return this.changed(
      draws,
      ({ grant_id }) => grant_id,
      (before, { grant_id, amount }) => {
        const after = before && change(before, amount);
        if (!after || after.held < 0 || free(after) < 0)
          throw new Error(`Grant ${grant_id} lacks the ${amount} credits`);
        return after.remaining === 0 ? undefined : after;
      },
    );
  }

  private changed<Part>(
    parts: readonly Part[],
    idOf: (part: Part) => string,
    change: (before: Grant | undefined, part: Part) => Grant | undefined,
  ): LiveGrants {
    if (parts.length === 0) return this;
    let { scheduled, restricted } = this;
    const count = (grant: Grant | undefined, sign: 1 | -1): void => {
      if (grant?.scheduled) scheduled += sign * grant.remaining;
      else if (grant?.only_for) restricted += sign * free(grant);
    };
    const grants = this.grants.changed(parts, idOf, (before, part) => {
      const after = change(before, part);
      count(before, -1);
      count(after, 1);
      return after;
    });
    return new LiveGrants(grants, scheduled, restricted);
  }
}

/** The first of the grants, until their free credits come to `amount`. */
function enough(grants: Iterable<Grant>, amount: Credits): Grant[] {
  const first: Grant[] = [];
  let wanted = amount;
  for (const grant of grants) {
    if (wanted <= 0) break;
    first.push(grant);
    wanted -= free(grant);
  }
  return first;
}
