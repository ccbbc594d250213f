import { iso, monthOf } from './calendar';
import { lapse } from './captures';
import { raiseSizes } from './cycles';
import { debt, openHolds, room } from './figures';
import { reach } from './outcomes';
import { openPeriod } from './periods';
import { allotment, issuePlanCredits, joinPlan, owedByPlan, readPlan } from './plans';
import { showPercent } from './prices';
import { settle } from './settle';
import { type Account, type Answer, type Body, refusal, type Terms, type World } from './state';
import { showPaid } from './topups';

const DEFAULTS: Terms = {
  status: 'active',
  plan: null,
  overdraft_limit: 0,
  daily_limit: null,
  auto_replenish: null,
  alerts: null,
  discount_percent: null,
};

export function openAccount(world: World, body: Body): Account {
  const { id, external_id, kind, name = null, period_anchor, plan_credits_left, ...terms } = body;
  const anchor = Date.parse(period_anchor ?? (kind === 'user' ? iso(world.now) : monthOf(world.now)));
  const account: Account = {
    world,
    id,
    externalId: external_id,
    name,
    kind,
    anchor,
    period: openPeriod(anchor, world.now),
    terms: { ...DEFAULTS, ...terms },
    pendingPlan: null,
    onlyFor: null,
    sizes: { daily: { size: 0n, most: 0n }, weekly: { size: 0n, most: 0n } },
    fraction: 0n,
    entries: [],
    grants: [],
    holds: [],
    members: [],
    alerts: [],
    remembered: [],
  };
  world.accounts.push(account);
  readPlan(account);
  account.period.allotted = allotment(account);
  issuePlanCredits(account, BigInt(plan_credits_left ?? allotment(account)));
  raiseSizes(account);
  if (plan_credits_left !== undefined) reach(account, 'opened partway through a month');
  return account;
}

export function changeTerms(account: Account, { effective, ...change }: Body): Answer {
  const later = effective === 'next_period';
  const terms: Terms = { ...account.terms, ...change, ...(later && { plan: account.terms.plan }) };
  if (terms.status === 'closed' && change.plan) return refusal(409, 'account_closed');
  const switched = terms.plan !== account.terms.plan;
  if (switched && owedByPlan({ ...account, terms }) > room(account)) return refusal(409, 'balance_limit');

  if ('plan' in change && !later && account.pendingPlan) reach(account, 'pending plan cancelled');
  if ('plan' in change) account.pendingPlan = later && terms.status !== 'closed' ? { plan: change.plan } : null;
  if (account.terms.status === 'closed' && terms.status !== 'closed') reach(account, 'reopened');
  if (switched && account.period.allotted > 0n) reach(account, 'change of plan within a period');
  const closing = terms.status === 'closed' && account.terms.status !== 'closed';
  account.terms = terms;
  if (closing) closeAccount(account);
  else if (switched) joinPlan(account);
  raiseSizes(account);
  return { status: 200, body: showAccount(account) };
}

function closeAccount(account: Account): void {
  const billing = openHolds(account).filter((hold) => hold.soFar);
  for (const hold of billing.sort((a, b) => a.expiresAt - b.expiresAt)) lapse(account, hold);
  if (billing.length > 0) reach(account, 'hold billed at closing');
  if (openHolds(account).length > 0) reach(account, 'closed with open holds');
  for (const hold of openHolds(account)) hold.status = 'released';
  account.terms = { ...account.terms, plan: null, auto_replenish: null };
  account.pendingPlan = null;
  readPlan(account);
  settle(account);
  if (debt(account) > 0n) reach(account, 'closed in debt');
}

export function showAccount(account: Account) {
  const { id, externalId, name, kind, anchor, terms, pendingPlan, period } = account;
  const rule = terms.auto_replenish;
  return {
    id,
    external_id: externalId,
    name,
    kind,
    period_anchor: iso(anchor),
    ...terms,
    auto_replenish: rule && { max_per_period: 10, max_at_once: 1, ...rule, paid: showPaid(rule.paid) },
    alerts: terms.alerts && { used_percents: null, days_before_expiry: null, ...terms.alerts },
    discount_percent: showPercent(terms.discount_percent),
    pending_plan: pendingPlan && { ...pendingPlan, effective_from: iso(period.end) },
  };
}
