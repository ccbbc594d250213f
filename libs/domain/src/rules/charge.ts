import type { Account } from '../account';
import { exact, type Exact, roundedDown, roundedUp } from '../cost';
import type { Credits } from '../credits';
import type { Facts } from '../facts';
import type { Pricing } from '../fields';
import { type Costing, costAt, priceNamedBy } from '../prices';
import { invalid, isRefusal, type Refusal, refuse } from '../refusal';

type Priced = Pricing & { readonly amount?: Credits; readonly price_version?: number };

export interface Charge {
  /** In whole credits. */
  readonly amount: Credits;
  /** For the event to keep, if the command gave a cost or a price. */
  readonly costing?: Costing;
}

/** A cost joins the fraction that the account carries, and the whole credits of their sum are charged. */
export function chargeFor(account: Account, facts: Facts, command: Priced): Charge | Refusal {
  return inCredits(account, facts, command, (cost) => roundedDown(account.fraction + cost));
}

/** Rounded up, so that the same cost can be captured whatever fraction the account carries by then. */
export function reserveFor(account: Account, facts: Facts, command: Priced): Charge | Refusal {
  return inCredits(account, facts, command, (cost) => Math.max(roundedUp(cost), 1));
}

function inCredits(account: Account, facts: Facts, command: Priced, round: (cost: Exact) => Credits): Charge | Refusal {
  const { amount, cost, price } = command;
  if (cost === undefined && price === undefined && amount !== undefined) return { amount };
  const costing = costingOf(account, facts, command);
  return isRefusal(costing) ? costing : { amount: round(exact(costing.cost)), costing };
}

export function costingOf({ terms }: Account, facts: Facts, command: Priced): Costing | Refusal {
  const { cost, price: name, price_version } = command;
  if (cost !== undefined) return { cost };
  const key = priceNamedBy(command);
  if (key === undefined) return invalid('amount', 'or cost or price is required');

  const price = facts.get('price', key);
  const version = price_version === undefined ? '' : `version ${price_version} of the `;
  if (!price) return refuse('not_found', `There is no ${version}price ${JSON.stringify(name)}`);
  const costing = costAt(price, command, terms.discount_percent);
  return isRefusal(costing) || price_version === undefined ? costing : { ...costing, version_fixed: true };
}
