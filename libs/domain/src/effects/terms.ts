// The events that say on what terms an account and its members spend, and those that only tell.
import type { Account } from '../account';
import { Fundings } from '../debts';
import type { EventOf } from '../events';
import { LiveGrants } from '../live-grants';
import { OpenHolds } from '../open-holds';
import { periodAt } from '../period';
import { recordedTerms, type WrittenTerms } from '../terms';
import { type Effects, unchanged } from './effect';

export const TERMS_EFFECTS: Effects<
  | 'account_opened'
  | 'terms_changed'
  | 'member_allocated'
  | 'member_removed'
  | 'balance_low'
  | 'balance_depleted'
  | 'grant_used'
  | 'grant_expiring'
  | 'member_used'
> = {
  account_opened: {
    schema: ({ terms, plan_credits_left }) => Math.max(schemaOfTerms(terms), plan_credits_left === undefined ? 1 : 2),
    apply: (_, event) => opened(event),
  },
  terms_changed: {
    schema: ({ terms }) => schemaOfTerms(terms),
    apply: (account, { data }) => ({ ...account, terms: recordedTerms(data.terms) }),
  },
  member_allocated: {
    schema: ({ daily_limit }) => (daily_limit == null ? 1 : 2),
    member: ({ member_id }) => member_id,
    apply: unchanged,
  },
  member_removed: { schema: () => 1, member: ({ member_id }) => member_id, apply: unchanged },
  balance_low: { schema: () => 1, apply: unchanged },
  balance_depleted: { schema: () => 1, apply: unchanged },
  grant_used: { schema: () => 3, apply: unchanged },
  grant_expiring: { schema: () => 3, apply: unchanged },
  member_used: { schema: () => 3, apply: unchanged },
};

export function opened({ account_id, version, recorded_at, data }: EventOf<'account_opened'>): Account {
  // The plan top-up that follows makes up the allotment.
  const plan_credits = (data.monthly_credits ?? 0) - (data.plan_credits_left ?? 0);
  return {
    id: account_id,
    kind: data.kind,
    period_anchor: data.period_anchor,
    terms: recordedTerms(data.terms),
    version,
    recorded_at,
    sequence: 0,
    balance: 0,
    held: 0,
    debt: 0,
    scheduled: 0,
    restricted: 0,
    fraction: 0n,
    used_today: 0n,
    last_used_on: null,
    period: { ...periodAt(data.period_anchor, recorded_at), plan_credits },
    allotments: null,
    warned_until: data.terms.alerts?.days_before_expiry ? recorded_at : null,
    grants: LiveGrants.NONE,
    holds: OpenHolds.NONE,
    shortfalls: Fundings.NONE,
  };
}

function schemaOfTerms({
  status,
  pending_plan,
  daily_limit,
  auto_replenish,
  alerts,
  discount_percent,
}: WrittenTerms): number {
  if ((alerts ?? discount_percent) != null) return 3;
  if (status !== 'active' || pending_plan !== null || daily_limit !== null) return 2;
  return auto_replenish !== null && (auto_replenish.max_at_once > 1 || auto_replenish.paid !== null) ? 2 : 1;
}
