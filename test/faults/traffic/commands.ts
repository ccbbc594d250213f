import type { Dice } from '../../support/dice';
import type { Accounts } from './accounts';

export const ROUTES = {
  topup: 'topups',
  consume: 'consumptions',
  refund: 'refunds',
  adjustment: 'adjustments',
  expiry: 'expiries',
};

export interface Command {
  type: keyof typeof ROUTES | 'hold' | 'capture' | 'release';
  account: string;
  /** Under the account's path. */
  route: string;
  body: Record<string, unknown>;
}

/** What was acknowledged, for later commands to name. Callers share it, so two may race to close one hold. */
export interface Made {
  consumptions: { id: string; account_id: string }[];
  holds: { id: string; account_id: string }[];
}

const SPENDING = ['402 insufficient_credits', '402 member_limit_reached', '409 not_a_member'];

/** The refusals that the contract allows for what is sent here. */
export const REFUSALS: Record<Command['type'], string[]> = {
  topup: [],
  consume: SPENDING,
  refund: ['409 refund_exceeds_consumption'],
  adjustment: ['402 insufficient_credits'],
  expiry: ['409 nothing_to_expire'],
  hold: SPENDING,
  capture: [...SPENDING, '409 hold_closed'],
  release: ['409 hold_closed'],
};

export function commandMaker(dice: Dice, accounts: Accounts, made: Made) {
  const anyAccount = () => dice.pick(dice.chance(60) ? accounts.hot : accounts.cold);
  const recent = <T>(all: T[]) => dice.pick(all.slice(-20));
  const amount = () => dice.int(1, 30);
  const spending = (account: string) => ({
    amount: amount(),
    ...dice.sometimes(account === accounts.pool ? 70 : 0, { member: dice.pick(accounts.members) }),
  });
  // These fall due while faults strike, and so keep the sweepers writing too.
  const soon = () => dice.sometimes(20, { expires_at: new Date(Date.now() + 2_000).toISOString() });

  function entry(): Command {
    const type = dice.weighted<keyof typeof ROUTES>(
      [10, 'consume'],
      [4, 'topup'],
      [2, 'refund'],
      [2, 'adjustment'],
      [1, 'expiry'],
    );
    const refunded = type === 'refund' ? recent(made.consumptions) : undefined;
    const account = refunded?.account_id ?? anyAccount();
    const bodies = {
      consume: () => ({ ...spending(account), model: dice.pick(['small', 'large']) }),
      topup: () => ({ amount: amount(), ...soon() }),
      refund: () => ({ entry_id: refunded?.id, amount: dice.int(1, 10) }),
      adjustment: () => ({ delta: dice.pick([1, -1]) * amount(), reason: 'correction' }),
      expiry: () => ({ amount: amount() }),
    };
    return { type, account, route: ROUTES[type], body: bodies[type]() };
  }

  function holdStep(): Command {
    const hold = dice.chance(60) ? recent(made.holds) : undefined;
    if (!hold) {
      const account = anyAccount();
      return { type: 'hold', account, route: 'holds', body: { ...spending(account), ...soon() } };
    }
    const type = dice.pick(['capture', 'release'] as const);
    const body = type === 'capture' ? { amount: amount() } : {};
    return { type, account: hold.account_id, route: `holds/${hold.id}/${type}`, body };
  }

  return { entry, holdStep };
}
