import { isDeepStrictEqual } from 'node:util';
import { adjustment, consume, expiry, refund, topup } from './entry-commands';
import { capture, hold, release } from './holds';
import { reach } from './outcomes';
import { type Account, type Answer, type Body, refusal } from './state';

const RULES = { topup, consume, refund, adjustment, expiry, hold, capture, release };

/** A command in its one plain spelling: no nulls, times in UTC, members by UUID. */
export interface Command {
  type: keyof typeof RULES;
  body: Body;
  holdId?: string;
}

export function execute(account: Account, command: Command, key: string | null): Answer {
  const answer = recall(account, command, key) ?? decide(account, command, key);
  if (answer.status >= 400) reach(account, answer.body!.code);
  return answer;
}

function recall(account: Account, command: Command, key: string | null): Answer | undefined {
  const earlier = account.remembered.find((use) => use.key === key);
  if (!earlier) return undefined;
  if (!isDeepStrictEqual(earlier.command, command)) return refusal(422, 'idempotency_key_reused');
  reach(account, 'replay by key');
  return { ...earlier.answer, replayed: true };
}

function decide(account: Account, command: Command, key: string | null): Answer {
  const answer = RULES[command.type](account, { body: command.body, key }, command.holdId);
  if (key && answer.status < 400) account.remembered.push({ key, command, answer });
  return answer;
}
