import type { Account } from './account';
import type { Context } from './context';
import type { Cost } from './cost';
import type { Credits } from './credits';
import { decide } from './decide';
import { isRefusal, type Refusal, type RefusalCode } from './refusal';
import { chargeFor } from './rules/charge';
import type { Consume } from './rules/consume';

export interface Quote {
  readonly amount: Credits;
  readonly cost: Cost | null;
  /** Why the consumption would be refused, if it would. */
  readonly refused: RefusalCode | null;
}

/** What a consumption would charge now. It is decided like any other, and the decision is thrown away. */
export function quote(account: Account, command: Consume, context: Context): Quote | Refusal {
  const decision = decide(account, command, context);
  if (isRefusal(decision) && decision.code === 'validation_failed') return decision;

  const charge = chargeFor(account, context.facts, command);
  if (isRefusal(charge)) return charge;
  const refused = isRefusal(decision) ? decision.code : null;
  return { amount: command.settled ? 0 : charge.amount, cost: charge.costing?.cost ?? null, refused };
}
