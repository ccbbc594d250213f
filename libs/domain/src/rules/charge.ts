import type { Account } from '../account';
import { type Cost, costOf, exact, type Exact, roundedDown, roundedUp } from '../cost';
import type { Credits } from '../credits';
import type { Facts } from '../facts';
import type { Pricing } from '../fields';
import { costAt } from '../prices';
import { invalid, isRefusal, type Refusal, refuse } from '../refusal';

type Priced = Pricing & { readonly amount?: Credits };

export interface Charge {
  /** In whole credits. */
  readonly amount: Credits;
  /** For the event to keep, if the command gave a cost or a price. */
  readonly costing?: { readonly cost: Cost; readonly price_version?: number };
}

/** A cost joins the fraction that the account carries, and the whole credits of their sum are charged. */
export function chargeFor(account: Account, facts: Facts, command: Priced): Charge | Refusal {
  return inCredits(facts, command, (cost) => roundedDown(account.fraction + cost));
}

/** Rounded up, so that the same cost can be captured whatever fraction the account carries by then. */
export function reserveFor(facts: Facts, command: Priced): Charge | Refusal {
  return inCredits(facts, command, (cost) => Math.max(roundedUp(cost), 1));
}

function inCredits(facts: Facts, command: Priced, round: (cost: Exact) => Credits): Charge | Refusal {
  const { amount, cost, price: name } = command;
  if (cost !== undefined) return { amount: round(exact(cost)), costing: { cost } };
  if (name === undefined) return amount === undefined ? invalid('amount', 'or cost or price is required') : { amount };

  const price = facts.get('price', name);
  if (!price) return refuse('not_found', `There is no price ${JSON.stringify(name)}`);
  const priced = costAt(price, command);
  if (isRefusal(priced)) return priced;
  return { amount: round(priced), costing: { cost: costOf(priced), price_version: price.version } };
}
