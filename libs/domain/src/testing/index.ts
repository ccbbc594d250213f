import {
  type AutoReplenish,
  type Command,
  DEFAULT_REPLENISHING,
  type OpenAccount,
  type PlanVersion,
  type Price,
  type TermChanges,
} from '..';
import { at, type Happening } from './given';

export { at, given, type Happening } from './given';

type More<T> = Partial<Extract<Command, { type: T }>> & { as?: string };

export const opened =
  (more?: Partial<OpenAccount>): Happening =>
  (story) =>
    story.open(more);
export const plan =
  (code: string, monthly_credits: number, rollover_limit = 0, more?: Partial<PlanVersion>): Happening =>
  (story) => {
    const versions = story.plans.get(code) ?? [];
    const figures = { monthly_credits, rollover_limit, daily_credits: 0, weekly_credits: 0, only_for: null, ...more };
    const added = { version: versions.length + 1, ...figures, changed_at: story.now };
    story.plans.set(code, [...versions, added]);
  };
export const price =
  (name: string, rates: Price['rates'], more?: Partial<Price>): Happening =>
  (story) => {
    const versions = story.prices.get(name) ?? [];
    story.prices.set(name, [...versions, { name, version: versions.length + 1, rates, ...more }]);
  };
/** Moves the clock, and nothing else: the account stays idle. */
export const itIs =
  (time: string): Happening =>
  (story) =>
    (story.now = at(time));
export const timeReaches =
  (time: string): Happening =>
  (story) => {
    story.now = at(time);
    story.catchUp();
  };

export const terms = (changes: TermChanges, effective?: 'next_period'): Happening => ({
  type: 'change_terms',
  terms: changes,
  effective,
});
export const replenishing = (amount: number, threshold: number, more?: Partial<AutoReplenish>): Happening =>
  terms({ auto_replenish: { ...DEFAULT_REPLENISHING, amount, threshold, ...more } });
export const restart = (plan?: string | null): Happening => ({ type: 'restart_period', plan });
export const reverse = (entry_id: string, delta?: number): Happening => ({ type: 'adjustment', entry_id, delta });
export const extend = (grant_id: string, until: string | null): Happening => ({
  type: 'change_grant',
  grant_id,
  expires_at: until && at(until),
});
export const charge = (more: More<'consume'>): Happening => ({ type: 'consume', ...more });
export const topUp = (amount: number, more?: More<'topup'>): Happening => ({
  type: 'topup',
  amount,
  category: 'purchased',
  priority: 50,
  ...more,
});
export const consume = (amount: number, more?: More<'consume'>): Happening => ({ type: 'consume', amount, ...more });
export const refund = (entry_id?: string, amount?: number): Happening => ({ type: 'refund', entry_id, amount });
export const adjust = (delta: number): Happening => ({ type: 'adjustment', delta, reason: 'test' });
export const expire = (more: More<'expiry'>): Happening => ({ type: 'expiry', ...more });
export const hold = (amount: number, more?: More<'hold'>): Happening => ({ type: 'hold', amount, as: 'hold', ...more });
export const capture = (amount?: number, hold_id = 'hold'): Happening => ({ type: 'capture', hold_id, amount });
export const release = (hold_id = 'hold'): Happening => ({ type: 'release', hold_id });
export const allocate = (member_id: string, more?: More<'allocate'>): Happening => ({
  type: 'allocate',
  member_id,
  may_join: true,
  effective: 'now',
  ...more,
});
export const remove = (member_id: string): Happening => ({ type: 'remove_member', member_id });

const entry = (type: string, delta: number, data?: object) => ({ type, data: { delta, ...data } });
export const toppedUp = (amount: number, data?: object) => entry('topup', amount, data);
export const consumed = (amount: number, data?: object) => entry('consume', 0 - amount, data);
export const refunded = (amount: number, data?: object) => entry('refund', amount, data);
export const adjusted = (delta: number) => entry('adjustment', delta);
export const expired = (amount: number, data?: object) => entry('expiry', -amount, data);
export const from = (draws: Record<string, number>) => ({
  draws: Object.entries(draws).map(([grant_id, amount]) => ({ grant_id, amount })),
});
