import { isDeepStrictEqual } from 'node:util';
import type { Sent } from './book';
import { capture } from './captures';
import { consume, quote } from './consumptions';
import { adjustment, expiry, refund } from './corrections';
import { changeHold, hold, release } from './holds';
import { reach } from './outcomes';
import { startPeriod } from './periods';
import { type Account, type Answer, type Body, type Key, refusal } from './state';
import { topup } from './topups';

const RULES = {
  topup,
  consume,
  refund,
  adjustment,
  expiry,
  hold,
  changeHold,
  capture,
  release,
  quote,
  period: startPeriod,
};
const FOR_BOUND_KEYS = ['consume', 'hold', 'changeHold', 'capture', 'release', 'quote'];

/** A command in its one plain spelling: times in UTC, members by UUID, and no null that means nothing. */
export interface Command {
  type: keyof typeof RULES;
  body: Body;
  holdId?: string;
}

export function execute(account: Account, sent: Command, key: string | null, caller: Key): Answer {
  if (!isAllowed(account, sent, caller)) return refusal(403, 'forbidden');
  const command = asMember(sent, caller);
  const answer = recall(account, command, key, caller) ?? decide(account, command, { body: command.body, key, caller });
  if (!caller.account || !answer.body!.base_cost) return answer;
  reach(account, 'base cost kept from a bound key');
  return { ...answer, body: { ...answer.body, base_cost: null } };
}

function isAllowed(account: Account, { type, body }: Command, caller: Key): boolean {
  if (!caller.account) return true;
  const namesAnother = caller.memberId && body.member && body.member !== caller.memberId;
  if (namesAnother) reach(account, "member's key naming another");
  const isPrivileged = body.overdraw || body.settled || body.price_version;
  return caller.account === account && FOR_BOUND_KEYS.includes(type) && !isPrivileged && !namesAnother;
}

/** All that a member's key spends or holds is that member's. */
function asMember(command: Command, { memberId }: Key): Command {
  return memberId && !command.holdId ? { ...command, body: { ...command.body, member: memberId } } : command;
}

/** Idempotency keys have one space for unbound keys, one for bound keys, and one for each member's. */
const spaceOf = ({ account, memberId }: Key) => memberId ?? (account ? 'bound' : 'unbound');

function recall(account: Account, command: Command, key: string | null, caller: Key): Answer | undefined {
  const uses = account.remembered.filter((use) => use.key === key);
  const earlier = uses.find((use) => spaceOf(use.caller) === spaceOf(caller));
  if (!earlier && uses.length > 0) reach(account, 'idempotency key taken in another space');
  if (!earlier || command.type === 'quote') return undefined;
  if (!isDeepStrictEqual(earlier.command, command)) return refusal(422, 'idempotency_key_reused');
  const { price, price_version } = earlier.answer.body!;
  const versions = account.world.prices[price] ?? [];
  reach(account, price_version < versions.length ? 'replay at an old price' : 'replay by key');
  return { ...earlier.answer, replayed: true };
}

function decide(account: Account, command: Command, sent: Sent): Answer {
  const { key, caller } = sent;
  const answer = RULES[command.type](account, sent, command.holdId);
  if (answer.status >= 400 || command.type === 'quote') return answer;
  if (key) account.remembered.push({ key, caller, command, answer });
  if (caller.memberId) reach(account, "spending by a member's key");
  return answer;
}
