import type { Account } from '../account';
import type { EventOf } from '../events';
import { COUNT_FIELDS, hasAny, INHERITED_FIELDS, type Pricing, type Usage } from '../fields';
import type { Hold } from '../open-holds';
import type { Costing } from '../prices';
import type { Effect, Effects } from './effect';

const ended: Effect<EventOf<'hold_released' | 'hold_expired'>> = {
  schema: ({ hold }) => ((hold.so_far ?? hold.described) ? 3 : 1),
  apply: (account, { data }) => withoutHold(account, data.hold.id),
};

export const HOLD_EFFECTS: Effects<'hold_placed' | 'hold_changed' | 'hold_released' | 'hold_expired'> = {
  hold_placed: {
    schema(data) {
      const hasBareCounts = data.price === undefined && hasAny(data, COUNT_FIELDS);
      return data.so_far || hasBareCounts || hasAny(data, INHERITED_FIELDS) ? 3 : schemaOfSpend(data);
    },
    apply: (account, event) => withHold(account, holdPlacedBy(event)),
  },
  hold_changed: {
    schema: () => 3,
    apply: (account, { data }) => withHold(withoutHold(account, data.hold.id), data.hold),
  },
  hold_released: ended,
  hold_expired: ended,
};

/** For what a consumption and a hold have in common. */
export function schemaOfSpend(spend: Usage & Pricing & Partial<Costing>): number {
  const counted = spend.labels ?? spend.cache_write_tokens ?? spend.cache_write_1h_tokens;
  const priced = spend.version_fixed ?? spend.tier ?? spend.base_cost ?? spend.discount_percent;
  return (counted ?? priced) !== undefined ? 3 : spend.cost === undefined ? 1 : 2;
}

export function holdPlacedBy({ id, version, recorded_at, data }: EventOf<'hold_placed'>): Hold {
  const { member_id, amount, pins, expires_at, so_far } = data;
  const described = hasAny(data, INHERITED_FIELDS) || undefined;
  return {
    id,
    version,
    member_id,
    amount,
    pins,
    placed_by: data.actor,
    expires_at,
    created_at: recorded_at,
    so_far,
    described,
  };
}

function withHold(account: Account, hold: Hold): Account {
  const { held, grants, holds } = account;
  return { ...account, held: held + hold.amount, grants: grants.pinned(hold.pins), holds: holds.with([hold]) };
}

export function withoutHold(account: Account, id: string): Account {
  const { held, grants, holds } = account;
  const hold = holds.get(id);
  if (!hold) throw new Error(`Hold ${id} is not open`);
  return { ...account, held: held - hold.amount, grants: grants.unpinned(hold.pins), holds: holds.without(hold) };
}
