import { iso, monthOf, periodAround } from './calendar';
import { max, min, room, size, sum, topupsThisPeriod } from './figures';
import { issue } from './grants';
import { reach } from './outcomes';
import { type Account, type Answer, type Body, refusal, type Terms, type World } from './state';

export function openAccount(world: World, body: Body): Account {
  const { id, external_id, kind, name = null, period_anchor, ...terms } = body;
  const anchor = Date.parse(period_anchor ?? (kind === 'user' ? iso(world.now) : monthOf(world.now)));
  const account: Account = {
    world,
    id,
    externalId: external_id,
    name,
    kind,
    anchor,
    period: periodAround(anchor, world.now),
    terms: { plan: null, overdraft_limit: 0, auto_replenish: null },
    debt: 0n,
    entries: [],
    grants: [],
    holds: [],
    members: [],
    remembered: [],
  };
  world.accounts.push(account);
  changeTerms(account, terms);
  return account;
}

export function changeTerms(account: Account, change: Partial<Terms>): Answer {
  const terms = { ...account.terms, ...change };
  const switched = terms.plan !== account.terms.plan;
  if (switched && owedByPlan({ ...account, terms }) > room(account)) return refusal(409, 'balance_limit');

  account.terms = terms;
  if (switched && topupsThisPeriod(account, 'plan').length > 0) reach(account, 'change of plan within a period');
  if (switched) fillToPlan(account);
  return { status: 200, body: showAccount(account) };
}

export const planOf = ({ world, terms }: Account) => (terms.plan === null ? undefined : world.plans[terms.plan]);

function owedByPlan(account: Account): bigint {
  return max(0n, BigInt(planOf(account)?.monthly_credits ?? 0) - sum(topupsThisPeriod(account, 'plan'), size));
}

export function fillToPlan(account: Account): void {
  const amount = min(owedByPlan(account), room(account));
  if (amount > 0n) issue(account, amount, { category: 'plan', expiresAt: account.period.end });
}

export function showAccount(account: Account) {
  const { id, externalId, name, kind, anchor, terms } = account;
  const auto_replenish = terms.auto_replenish && { max_per_period: 10, ...terms.auto_replenish };
  return { id, external_id: externalId, name, kind, period_anchor: iso(anchor), ...terms, auto_replenish };
}
