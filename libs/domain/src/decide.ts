import { type Account, inPeriodAt } from './account';
import type { Command, OpenAccount } from './commands';
import type { Context } from './context';
import { Draft, type Step } from './draft';
import type { LedgerEvent } from './events';
import { evolve } from './evolve';
import { invalid, isRefusal, type Refusal } from './refusal';
import { adjust } from './rules/adjust';
import { changeGrant } from './rules/change-grant';
import { consume } from './rules/consume';
import { expire } from './rules/expire';
import { capture, placeHold, release } from './rules/holds';
import { allocate, removeMember } from './rules/membership';
import { restartPeriod } from './rules/period-end';
import { joinPlan } from './rules/plans';
import { refund } from './rules/refund';
import { signalCrossings } from './rules/signals';
import { changeTerms, opening } from './rules/terms';
import { topUp } from './rules/top-up';
import { MINUTE, plus } from './time';

export interface Accepted {
  readonly steps: readonly Step[];
  /** The event that answers the command, among those it caused. A command that changed nothing has none. */
  readonly answer?: LedgerEvent;
}

export type Decision = Accepted | Refusal;

/** Decides a command for an account that has been caught up to `context.now`. */
export function decide(account: Account, command: Command, context: Context): Decision {
  const occurredAt = 'occurred_at' in command ? command.occurred_at : undefined;
  if (occurredAt && occurredAt > plus(context.now, 5 * MINUTE)) {
    return invalid('occurred_at', `may be at most 5 minutes ahead of now (${context.now})`);
  }

  const draft = new Draft(inPeriodAt(account, context.now), context);
  const outcome = carryOut(draft, command);
  if (isRefusal(outcome)) return outcome;

  signalCrossings(draft, account.balance);
  return { steps: draft.steps, answer: outcome };
}

export function decideOpening(id: string, command: OpenAccount, context: Context): Accepted {
  const event = opening(id, command, context);
  const opened: Step = { event, account: evolve(undefined, event) };
  const draft = new Draft(opened.account, context);
  joinPlan(draft);
  return { steps: [opened, ...draft.steps], answer: event };
}

function carryOut(draft: Draft, command: Command): LedgerEvent | Refusal | undefined {
  switch (command.type) {
    case 'topup':
      return topUp(draft, command);
    case 'consume':
      return consume(draft, command);
    case 'refund':
      return refund(draft, command);
    case 'adjustment':
      return adjust(draft, command);
    case 'expiry':
      return expire(draft, command);
    case 'hold':
      return placeHold(draft, command);
    case 'capture':
      return capture(draft, command);
    case 'release':
      return release(draft, command);
    case 'change_terms':
      return changeTerms(draft, command);
    case 'restart_period':
      return restartPeriod(draft, command);
    case 'change_grant':
      return changeGrant(draft, command);
    case 'allocate':
      return allocate(draft, command);
    case 'remove_member':
      return removeMember(draft, command);
    case 'catch_up':
      return undefined;
  }
}
