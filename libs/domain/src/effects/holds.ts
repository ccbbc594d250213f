import type { Account } from '../account';
import type { EventOf } from '../events';
import type { Hold } from '../open-holds';
import type { Effect, Effects } from './effect';

const ended: Effect<EventOf<'hold_released' | 'hold_expired'>> = {
  schema: () => 1,
  apply: (account, { data }) => withoutHold(account, data.hold.id),
};

export const HOLD_EFFECTS: Effects<'hold_placed' | 'hold_released' | 'hold_expired'> = {
  hold_placed: {
    schema: ({ cost }) => (cost === undefined ? 1 : 2),
    apply: (account, event) => withHold(account, holdPlacedBy(event)),
  },
  hold_released: ended,
  hold_expired: ended,
};

export function holdPlacedBy({ id, version, recorded_at, data }: EventOf<'hold_placed'>): Hold {
  const { member_id, amount, pins, expires_at } = data;
  return { id, version, member_id, amount, pins, placed_by: data.actor, expires_at, created_at: recorded_at };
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
