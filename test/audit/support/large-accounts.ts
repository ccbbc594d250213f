import { v7 } from 'uuid';
import { History } from './history';

const day = (date: number) => `2001-01-0${date}T00:00:00.000Z`;
const times = <T>(count: number, make: (n: number) => T): T[] => Array.from({ length: count }, (_, n) => make(n));
const oneOf = ({ id }: any) => ({ grant_id: id, amount: 1 });
const PAID = { amount: 7, currency: 'USD' };

/** Lawful histories of an account that has `count` of something. Where a balance stays above 0, it needs no signal. */
export const LARGE_ACCOUNTS: Record<string, (history: History, count: number) => void> = {
  'grants that end while one hold pins them all'(history, count) {
    history.topUp(1);
    const grants = times(count, () => history.topUp(1, { expires_at: day(2), paid: PAID }));
    const hold = history.hold(count, grants.map(oneOf), day(3));
    history.now = day(4);
    history.own('hold_expired', { hold, due_at: day(3) });
    for (const grant of grants) {
      history.own('expiry', { delta: -1, grant_id: grant.id, draws: [oneOf(grant)], due_at: day(3) });
    }
  },

  'grants that end together'(history, count) {
    history.topUp(1);
    const grants = times(count, () => history.topUp(1, { expires_at: day(2) }));
    history.now = day(3);
    for (const grant of grants) {
      history.own('expiry', { delta: -1, grant_id: grant.id, draws: [oneOf(grant)], due_at: day(2) });
    }
  },

  'holds, each on a grant of its own, when it is closed'(history, count) {
    const grants = times(count, () => history.topUp(1));
    const holds = grants.map((grant) => history.hold(1, [oneOf(grant)], day(2)));
    history.add('terms_changed', { schema: 2, terms: { ...history.terms, status: 'closed' } });
    for (const hold of holds) history.own('hold_released', { hold });
    history.own('expiry', { delta: -count, draws: grants.map(oneOf) });
    history.own('balance_depleted', { balance: 0 });
  },

  'grants that one consumption draws on, refunded a credit at a time'(history, count) {
    const grants = times(count, () => history.topUp(1, { paid: PAID }));
    history.topUp(1);
    const consumption = history.add('consume', { delta: -count, draws: grants.map(oneOf) });
    for (const grant of grants.reverse()) history.refund(consumption, 1, [{ grant, amount: 1 }]);
  },

  'debts, refunded oldest first'(history, count) {
    const overdraw = { schema: 2, overdraw: true, delta: -1, draws: [] };
    for (const consumption of times(count, (n) => history.add('consume', { ...overdraw, debt_ahead: n }))) {
      const refund = history.refund(consumption, 1, []);
      history.own('debt_repaid', { debt_of: consumption.version, draws: [oneOf(refund)] });
    }
  },

  'top-ups that repay one debt, which is then refunded'(history, count) {
    const consumption = history.add('consume', { schema: 2, overdraw: true, delta: -count, draws: [], debt_ahead: 0 });
    const returns = times(count, () => {
      const grant = history.topUp(1);
      history.own('debt_repaid', { draws: [oneOf(grant)] });
      return { grant, amount: 1 };
    });
    history.refund(consumption, count, returns.reverse());
  },

  'reversals of spent top-ups, which a refund undoes'(history, count) {
    const grants = times(count, () => history.topUp(1));
    const other = history.topUp(count + 1);
    const consumption = history.add('consume', { delta: -count, draws: grants.map(oneOf) });
    const reversal = { schema: 2, delta: -1, reason: 'chargeback', draws: [oneOf(other)] };
    const reversals = grants.map(({ id }) => history.add('adjustment', { ...reversal, entry_id: id }));
    history.refund(consumption, count, grants.map((grant) => ({ grant, amount: 1 })).reverse());
    for (const { version, data } of reversals.reverse()) {
      const returns = [{ grant: other, amount: 1 }];
      history.own('draws_undone', { schema: 2, grant_id: data.entry_id, reversal: version, returns });
    }
  },

  'members that are idle for as many periods'(history, count) {
    const terms = { allocation: { monthly_limit: 3, rollover_enabled: true }, pending: null };
    const members = times(count, () => history.add('member_allocated', { ...terms, member_id: v7() }).data.member_id);
    const { id: grant_id } = history.topUp(10 ** 12);
    times(count, () => history.add('period_restarted', { schema: 2, plan: null, carried: [], room: 0 }));
    const amount = 3 * (count + 1);
    for (const member_id of members)
      history.add('consume', { member_id, delta: -amount, draws: [{ grant_id, amount }] });
  },

  'grants that start together, each for a model of its own'(history, count) {
    history.topUp(1);
    const terms = { schema: 3, category: 'subscription', priority: 50, delta: 1, starts_at: day(2) };
    const grants = times(count, (n) => history.add('topup', { ...terms, only_for: [`model-${n}`, 'any*'] }));
    history.now = day(3);
    for (const { id } of grants) history.own('grant_started', { schema: 3, grant_id: id, due_at: day(2) });
    for (const [n, grant] of [...grants.entries()].reverse()) {
      history.add('consume', { delta: -1, model: `model-${n}`, draws: [oneOf(grant)] });
    }
  },

  'grants that are warned of, and holds that bill when it is closed'(history, count) {
    const terms = { ...history.terms, alerts: { used_percents: [50], days_before_expiry: 1 } };
    history.add('terms_changed', { schema: 3, terms });
    const grants = times(count, () => history.topUp(1, { expires_at: day(3) }));
    const about = ({ id }: any) => ({ schema: 3, grant_id: id, name: null, category: 'purchased' });
    history.now = day(2);
    for (const grant of grants) {
      history.own('grant_expiring', { ...about(grant), remaining: 1, expires_at: day(3), due_at: day(2) });
    }
    const billing = { schema: 3, amount: 1, member_id: null, expires_at: day(4), so_far: { amount: 1 } };
    const holds = grants.map((grant) => history.add('hold_placed', { ...billing, pins: [oneOf(grant)] }));
    history.add('terms_changed', { schema: 3, terms: { ...terms, status: 'closed' } });
    for (const [n, grant] of grants.entries()) {
      history.own('consume', { schema: 3, hold_id: holds[n].id, estimated: true, delta: -1, draws: [oneOf(grant)] });
      history.own('grant_used', { ...about(grant), percent: 50, amount: 1, remaining: 0 });
    }
    history.own('balance_depleted', { balance: 0 });
  },

  'models, each in a month of its own'(history, count) {
    history.topUp(1, { paid: PAID });
    times(count, (n) => {
      history.now = new Date(Date.UTC(2001, n)).toISOString();
      history.add('consume', { delta: 0, draws: [], model: `model-${n}` });
    });
  },
};
