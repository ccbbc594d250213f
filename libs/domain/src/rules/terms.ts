import type { Terms } from '../account';
import type { ChangeTerms, OpenAccount } from '../commands';
import type { Context } from '../context';
import type { Credits } from '../credits';
import type { Draft } from '../draft';
import { EVENT_SCHEMA, type EventOf, type LedgerEvent } from '../events';
import type { Refusal } from '../refusal';
import { startOfMonth } from '../time';
import { checkRoom } from './limits';
import { issue } from './top-up';

const DEFAULT_TERMS: Terms = { plan: null, overdraft_limit: 0, low_balance_threshold: null, auto_replenish: null };

export function opening(id: string, command: OpenAccount, { now, origin, newId }: Context): EventOf<'account_opened'> {
  const { kind, external_id, period_anchor = kind === 'organization' ? startOfMonth(now) : now } = command;
  const terms = amended(DEFAULT_TERMS, command.terms);
  const data = { kind, external_id, period_anchor, terms, ...origin, schema: EVENT_SCHEMA };
  return { account_id: id, version: 1, id: newId(), type: 'account_opened', recorded_at: now, data };
}

export function changeTerms(draft: Draft, command: ChangeTerms): LedgerEvent | Refusal | undefined {
  const before = draft.account.terms;
  const terms = amended(before, command.terms);
  if (same(before, terms)) return undefined;

  const changed = draft.record('terms_changed', { terms }, draft.caller);
  if (terms.plan === before.plan) return changed;

  const refusal = checkRoom(draft.account, owedByPlan(draft));
  if (refusal) return refusal;
  joinPlan(draft);
  return changed;
}

export function joinPlan(draft: Draft): void {
  issue(draft, 'plan', owedByPlan(draft));
}

/** The allotment less what this period's plans already gave, so that switching to and fro mints nothing. */
function owedByPlan({ account, facts }: Draft): Credits {
  if (account.terms.plan === null) return 0;
  const plan = facts.plan(account.terms.plan).at(-1);
  if (!plan) throw new Error(`Plan ${account.terms.plan} is missing`);
  return plan.monthly_credits - account.period.plan_credits;
}

function amended(terms: Terms, changes: Partial<Terms>): Terms {
  const {
    plan = terms.plan,
    overdraft_limit = terms.overdraft_limit,
    low_balance_threshold = terms.low_balance_threshold,
    auto_replenish = terms.auto_replenish,
  } = changes;
  return { plan, overdraft_limit, low_balance_threshold, auto_replenish };
}

function same(a: Terms, b: Terms): boolean {
  return (
    a.plan === b.plan &&
    a.overdraft_limit === b.overdraft_limit &&
    a.low_balance_threshold === b.low_balance_threshold &&
    a.auto_replenish?.threshold === b.auto_replenish?.threshold &&
    a.auto_replenish?.amount === b.auto_replenish?.amount &&
    a.auto_replenish?.max_per_period === b.auto_replenish?.max_per_period
  );
}
