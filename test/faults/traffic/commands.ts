import type { Dice } from '../../support/dice';
import { type Accounts, PRICE } from './accounts';

const SPENDING = [
  '402 insufficient_credits',
  '402 member_limit_reached',
  '402 daily_limit_reached',
  '409 not_a_member',
  '409 account_frozen',
  '409 account_closed',
];

/** The commands that take an idempotency key, with the refusals that the contract allows for what is sent here. */
export const REFUSALS = {
  topup: ['409 account_closed'],
  consume: SPENDING,
  'priced call': SPENDING,
  'exact cost': SPENDING,
  overdraw: ['409 not_a_member'],
  refund: ['409 refund_exceeds_consumption'],
  adjustment: ['402 insufficient_credits'],
  reversal: ['409 reversal_exceeds_topup'],
  expiry: ['409 nothing_to_expire'],
  hold: SPENDING,
  capture: [...SPENDING, '409 hold_closed'],
  release: ['409 hold_closed'],
  'new period': ['409 account_closed'],
} satisfies Record<string, string[]>;

export const ROUTES = {
  topup: 'topups',
  consume: 'consumptions',
  refund: 'refunds',
  adjustment: 'adjustments',
  expiry: 'expiries',
};

export interface Command {
  kind: keyof typeof REFUSALS;
  /** The entry's type, for a command that can go in a batch. */
  type?: keyof typeof ROUTES;
  account: string;
  /** Under the account's path. */
  route: string;
  body: Record<string, unknown>;
}

/** The latest that were acknowledged, for later commands to name. Callers share it, so two may race to close one hold. */
export type Made = Record<'consume' | 'topup' | 'hold', { id: string; account_id: string }[]>;

export function entryCommand(kind: Command['kind'], type: keyof typeof ROUTES, account: string, body: object): Command {
  return { kind, type, account, route: ROUTES[type], body: { ...body } };
}

export function commandMaker(dice: Dice, accounts: Accounts, made: Made) {
  const anyAccount = () => dice.pick(dice.chance(60) ? accounts.hot : accounts.cold);
  const amount = () => dice.int(1, 30);
  const priced = () => ({ price: PRICE, input_tokens: dice.int(0, 2_000), output_tokens: dice.int(0, 300) });
  const member = (account: string) =>
    dice.sometimes(account === accounts.pool ? 70 : 0, { member: dice.pick(accounts.members) });
  // These fall due while faults strike, and so keep the sweepers writing too.
  const soon = () => dice.sometimes(20, { expires_at: new Date(Date.now() + 2_000).toISOString() });

  function consumption(kind: Command['kind'], body: object): Command {
    const account = anyAccount();
    return entryCommand(kind, 'consume', account, {
      ...body,
      ...member(account),
      model: dice.pick(['small', 'large']),
    });
  }
  const topUp = () => entryCommand('topup', 'topup', anyAccount(), { amount: dice.int(1, 80), ...soon() });

  function refund(): Command {
    const original = dice.pick(made.consume);
    if (!original) return topUp();
    return entryCommand('refund', 'refund', original.account_id, { entry_id: original.id, amount: dice.int(1, 10) });
  }

  function reversal(): Command {
    const original = dice.pick(made.topup);
    if (!original) return topUp();
    const body = { entry_id: original.id, reason: 'chargeback', ...dice.sometimes(70, { delta: -dice.int(1, 10) }) };
    return entryCommand('reversal', 'adjustment', original.account_id, body);
  }

  const adjustment = () => ({ delta: dice.pick([1, -1]) * amount(), reason: 'correction' });
  const entry = (): Command =>
    dice.weighted<() => Command>(
      [6, () => consumption('consume', { amount: amount() })],
      [3, () => consumption('priced call', priced())],
      [1, () => consumption('exact cost', { cost: String(dice.int(1, 8_000) / 1_000) })],
      [1, () => consumption('overdraw', { amount: amount(), overdraw: true })],
      [5, topUp],
      [2, refund],
      [2, () => entryCommand('adjustment', 'adjustment', anyAccount(), adjustment())],
      [1, reversal],
      [1, () => entryCommand('expiry', 'expiry', anyAccount(), { amount: amount() })],
    )();

  function holdStep(): Command {
    const hold = dice.chance(60) ? dice.pick(made.hold) : undefined;
    const charge = dice.chance(30) ? priced() : { amount: amount() };
    if (!hold) {
      const account = anyAccount();
      return { kind: 'hold', account, route: 'holds', body: { ...charge, ...member(account), ...soon() } };
    }
    const kind = dice.pick(['capture', 'release'] as const);
    const body = kind === 'capture' ? { ...charge, ...dice.sometimes(20, { overdraw: true }) } : {};
    return { kind, account: hold.account_id, route: `holds/${hold.id}/${kind}`, body };
  }

  return { entry, holdStep };
}
