// The events that move credits: into grants, out of them, and between them and the debt.
import type { Account } from '../account';
import { exact, ONE_CREDIT } from '../cost';
import { type Credits, total } from '../credits';
import type { EntryType } from '../events';
import { GRANT_FIELDS, picked } from '../fields';
import type { Draw } from '../grants';
import { dayOf, latest } from '../time';
import { credited, type Effects, schemaOfGrant, schemaOfReturns, withGrant } from './effect';
import { schemaOfSpend, withoutHold } from './holds';

export const CREDIT_EFFECTS: Effects<EntryType | 'debt_repaid' | 'draws_undone' | 'grant_changed' | 'grant_started'> = {
  topup: {
    schema: (data) => Math.max(schemaOfGrant(data), (data.paid ?? data.payment_id) === undefined ? 1 : 2),
    apply(account, event) {
      const { category, delta, priority, expires_at = null, paid = null } = event.data;
      const period = {
        ...account.period,
        plan_credits: account.period.plan_credits + (category === 'plan' ? delta : 0),
        replenishments: account.period.replenishments + (category === 'replenish' ? 1 : 0),
      };
      const terms = { category, amount: delta, priority, expires_at, paid, ...picked(event.data, GRANT_FIELDS) };
      return withGrant({ ...account, period }, event, terms);
    },
  },

  consume: {
    schema: (data) =>
      (data.estimated ?? data.allowed_as) ? 3 : Math.max(schemaOfSpend(data), (data.overdraw ?? data.settled) ? 2 : 1),
    member: ({ member_id }) => member_id,
    apply(before, { data: { hold_id, delta, draws, cost, occurred_at } }) {
      const account = spent(hold_id ? withoutHold(before, hold_id) : before, -delta, draws);
      const day = dayOf(occurred_at);
      return {
        ...account,
        fraction: cost === undefined ? account.fraction : (account.fraction + exact(cost)) % ONE_CREDIT,
        last_used_on: latest(day, account.last_used_on ?? day),
      };
    },
  },

  refund: {
    schema: ({ returns }) => schemaOfReturns(returns),
    member: ({ member_id }) => member_id,
    apply(account, event) {
      const { delta, returns } = event.data;
      const returned = credited(account, event, returns);
      return withGrant(returned, event, { category: 'refund', amount: delta - total(returns) });
    },
  },

  adjustment: {
    schema: ({ entry_id, rolled_over }) => (rolled_over ? 3 : entry_id === undefined ? 1 : 2),
    apply(account, event) {
      const { delta, draws, entry_id: grant_id } = event.data;
      if (delta > 0) return withGrant(account, event, { category: 'adjustment', amount: delta });

      const after = spent(account, -delta, draws);
      if (grant_id === undefined) return after;
      const fromOthers = draws.filter((draw) => draw.grant_id !== grant_id);
      const owed = after.debt - account.debt;
      if (owed === 0 && fromOthers.length === 0) return after;
      const shortfall = { grant_id, version: event.version, draws: fromOthers, owed, ahead: account.debt };
      return { ...after, shortfalls: after.shortfalls.with([shortfall]) };
    },
  },

  expiry: {
    schema: () => 1,
    apply: (account, { data }) => ({ ...account, grants: account.grants.debited(data.draws) }),
  },

  debt_repaid: {
    schema: () => 1,
    apply: (account, { data }) => ({ ...spent(account, 0, data.draws), shortfalls: account.shortfalls.repaid(data) }),
  },

  draws_undone: {
    schema: ({ returns }) => Math.max(schemaOfReturns(returns), 2),
    apply(account, event) {
      const { grant_id, reversal, returns } = event.data;
      const amount = total(returns);
      const [grants, shortfalls] = [
        account.grants.debited([{ grant_id, amount }]),
        account.shortfalls.undone(reversal, amount),
      ];
      return credited({ ...account, grants, shortfalls }, event, returns);
    },
  },

  grant_started: {
    schema: () => 3,
    apply(account, { data: { grant_id } }) {
      const grant = account.grants.get(grant_id);
      if (!grant?.scheduled) throw new Error(`Grant ${grant_id} is not scheduled`);
      return { ...account, grants: account.grants.with([{ ...grant, scheduled: false }]) };
    },
  },

  grant_changed: {
    schema: ({ grant }) => Math.max(schemaOfGrant(grant), 2),
    grant: ({ grant }) => grant,
    apply(account, { data: { grant } }) {
      const live = account.grants.get(grant.id);
      return live ? { ...account, grants: account.grants.with([{ ...live, expires_at: grant.expires_at }]) } : account;
    },
  },
};

/** The debt takes up the difference between what is spent and what the grants give. */
function spent(account: Account, amount: Credits, draws: readonly Draw[]): Account {
  return { ...account, grants: account.grants.debited(draws), debt: account.debt + (amount - total(draws)) };
}
