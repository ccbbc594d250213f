import { type Account, inPeriodAt } from './account';
import type { Context } from './context';
import { Draft, type Rule } from './draft';
import type { LedgerEvent } from './events';
import { evolve } from './evolve';
import type { Facts, Needs } from './facts';
import { invalid, isRefusal, type Refusal } from './refusal';
import { adjust } from './rules/adjust';
import { capture } from './rules/capture';
import { changeGrant } from './rules/change-grant';
import { consume } from './rules/consume';
import { expire } from './rules/expire';
import { changeHold, placeHold, release } from './rules/holds';
import { allocate, removeMember } from './rules/membership';
import { restartPeriod } from './rules/period-end';
import { joinPlan } from './rules/plans';
import { refund } from './rules/refund';
import { signalCrossings } from './rules/signals';
import { changeTerms, type OpenAccount, opening } from './rules/terms';
import { topUp } from './rules/top-up';
import { MINUTE, plus } from './time';

/** Asks for nothing but what every command gets first: whatever time has made due. */
const onlyCatchUp: Rule<{ readonly type: 'catch_up' }, undefined> = { needs: () => ({}), decide: () => undefined };

/** Each rule is under the type of its command. */
function table<Rules extends { [Type in keyof Rules]: Rule<never, LedgerEvent | undefined> }>(
  rules: Rules & { [Type in keyof Rules]: CommandOf<Rules[Type]> extends { type: Type } ? unknown : never },
): Rules {
  return rules;
}

const RULES = table({
  topup: topUp,
  consume,
  refund,
  adjustment: adjust,
  expiry: expire,
  hold: placeHold,
  change_hold: changeHold,
  capture,
  release,
  change_terms: changeTerms,
  restart_period: restartPeriod,
  change_grant: changeGrant,
  allocate,
  remove_member: removeMember,
  catch_up: onlyCatchUp,
});

type CommandOf<R> = R extends { decide(draft: Draft, command: infer C): unknown } ? C : never;

/** A command for an account that exists. */
export type Command = CommandOf<(typeof RULES)[keyof typeof RULES]>;
export type CommandOfType<Type extends Command['type']> = Extract<Command, { type: Type }>;
export type AnswerTo<C extends Command> = Exclude<ReturnType<(typeof RULES)[C['type']]['decide']>, Refusal>;

export const COMMAND_TYPES = ['open_account', ...Object.keys(RULES)];

export interface Accepted {
  readonly events: readonly LedgerEvent[];
  /** As they leave it. */
  readonly account: Account;
  /** The event that answers the command, among those it caused. A command that changed nothing has none. */
  readonly answer?: LedgerEvent;
}

export type Decision = Accepted | Refusal;

export function needsOf(command: Command | OpenAccount, account: Account | undefined, facts: Facts): Needs {
  if (command.type === 'open_account') return { plan: [command.terms.plan] };
  return account ? ruleOf(command).needs(command, account, facts) : {};
}

/** Decides a command for an account that has been caught up to `context.now`. */
export function decide(account: Account, command: Command, context: Context): Decision {
  const occurredAt = 'occurred_at' in command ? command.occurred_at : undefined;
  if (occurredAt && occurredAt > plus(context.now, 5 * MINUTE)) {
    return invalid('occurred_at', `may be at most 5 minutes ahead of now (${context.now})`);
  }

  const draft = new Draft(inPeriodAt(account, context.now), context);
  const answer = ruleOf(command).decide(draft, command);
  if (isRefusal(answer)) return answer;

  signalCrossings(draft);
  return { events: draft.events, account: draft.account, answer };
}

export function decideOpening(id: string, command: OpenAccount, context: Context): Accepted {
  const answer = opening(id, command, context);
  const draft = new Draft(evolve(undefined, answer), context);
  joinPlan(draft);
  return { events: [answer, ...draft.events], account: draft.account, answer };
}

function ruleOf({ type }: Command): Rule<Command, LedgerEvent | undefined> {
  return RULES[type];
}
