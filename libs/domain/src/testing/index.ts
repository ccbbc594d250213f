import type { Command, OpenAccount, Terms } from '..';
import { at, type Happening } from './given';

export { at, given } from './given';

type More<T> = Partial<Extract<Command, { type: T }>> & { as?: string };

export const opened =
  (more?: Partial<OpenAccount>): Happening =>
  (story) =>
    story.open(more);
export const plan =
  (code: string, monthly_credits: number, rollover_limit = 0): Happening =>
  (story) =>
    story.plans.set(code, [
      ...(story.plans.get(code) ?? []),
      { monthly_credits, rollover_limit, changed_at: story.now },
    ]);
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

export const terms = (changes: Partial<Terms>): Happening => ({ type: 'change_terms', terms: changes });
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
