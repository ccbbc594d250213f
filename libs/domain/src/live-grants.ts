import { ascending, Collection, type Difference, type Index } from './collection';
import type { Credits } from './credits';
import { burnOrder, type Draw, free, type Grant, type Return } from './grants';
import type { Instant } from './time';

const isPlan = ({ category }: Grant): boolean => category === 'plan';
const byAge = (a: Grant, b: Grant): number => a.version - b.version;

const INDEXES = {
  spendable: { has: (grant) => free(grant) > 0, order: burnOrder },
  ending: {
    has: (grant) => grant.expires_at !== null && free(grant) > 0 && !isPlan(grant),
    order: (a, b) => ascending(a.expires_at ?? '', b.expires_at ?? '') || burnOrder(a, b),
  },
  ofPlan: { has: isPlan, order: byAge },
  freeOfPlan: { has: (grant) => isPlan(grant) && free(grant) > 0, order: byAge },
} satisfies Record<string, Index<Grant>>;

/** An account's grants that have credits left. */
export class LiveGrants {
  static readonly NONE = new LiveGrants(Collection.empty<Grant, keyof typeof INDEXES>(INDEXES));

  private constructor(private readonly grants: Collection<Grant, keyof typeof INDEXES>) {}

  get size(): number {
    return this.grants.size;
  }

  get(id: string): Grant | undefined {
    return this.grants.get(id);
  }

  /** In burn order, as every list here is. */
  all(): Grant[] {
    return this.grants.all().sort(burnOrder);
  }

  /** Those of these that have credits left. */
  only(ids: readonly string[]): Grant[] {
    return ids.flatMap((id) => this.get(id) ?? []).sort(burnOrder);
  }

  /** Those with credits that are not held. */
  spendable(): Iterable<Grant> {
    return this.grants.in('spendable');
  }

  /** Of those with free credits and an end of their own, the first to end. */
  nextToEnd(): Grant | undefined {
    return this.grants.first('ending');
  }

  /** Those with free credits whose own end has come. */
  endedBy(moment: Instant): Grant[] {
    return [...this.grants.in('ending', undefined, ({ expires_at }) => (expires_at ?? '') <= moment)].sort(burnOrder);
  }

  /** The plan grants with free credits. */
  freeOfPlan(): Grant[] {
    return [...this.grants.in('freeOfPlan')].sort(burnOrder);
  }

  /** The plan grants from that version on, held or not. */
  ofPlanSince(version: number): Grant[] {
    return [...this.grants.in('ofPlan', { version })].sort(burnOrder);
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
  credited(returns: readonly Return[]): LiveGrants {
    return this.changed(
      returns.filter(({ amount }) => amount > 0),
      ({ grant }) => grant.id,
      (live, { grant, amount }) =>
        live
          ? { ...live, remaining: live.remaining + amount }
          : Object.assign({}, grant, { remaining: amount, held: 0 }),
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
    return parts.length === 0 ? this : new LiveGrants(this.grants.changed(parts, idOf, change));
  }
}
