import { DAY, iso } from '../naive/calendar';
import type { Command } from '../naive/commands';
import { availableFor, max, min } from '../naive/figures';
import type { Account, Body, Key } from '../naive/state';
import type { Run } from '../run';
import { anAccount, aPayment, LARGEST_AMOUNT, NOBODY } from './choices';
import { setClock } from './clock';
import { sendCommand } from './commands';
import { patch } from './terms';

const UNHINDERED = { status: 'active', daily_limit: null, auto_replenish: null, overdraft_limit: 300 };

/** Clears the way on an account, and gives shorthands for its commands. */
export async function stage(run: Run, terms: Body = {}, account: Account = anAccount(run)) {
  const { dice, world } = run;
  await patch(run, account, { ...UNHINDERED, ...terms });
  const send = async (command: Command, caller?: Key, key = `scene-${run.transcript.length}`) =>
    (await sendCommand(run, { account, command, key }, caller)) ?? NOBODY;
  const post = (type: Command['type'], body: Body, holdId?: string) => send({ type, body, ...(holdId && { holdId }) });
  const inDays = (days: number) => iso(world.now + days * DAY);
  return {
    account,
    send,
    post,
    inDays,
    buy: (amount: number, more: Body = {}) => post('topup', { amount, paid: aPayment(run), ...more }),
    hold: (amount: number, more: Body = {}) => post('hold', { amount, expires_at: inDays(30), ...more }),
    /** All that is available and that much more. */
    allAnd: (more: number) => Number(min(max(0n, availableFor(account)) + BigInt(more), BigInt(LARGEST_AMOUNT))),
    endPeriod: () =>
      account.period.end < world.now + 30 * DAY && dice.chance(60)
        ? setClock(run, account.period.end)
        : post('period', {}),
  };
}
