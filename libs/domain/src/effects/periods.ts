import type { Account } from '../account';
import { total } from '../credits';
import { effectiveAt, type EventOf } from '../events';
import { laterPeriod, type Period, periodAt } from '../period';
import { type Effects, withGrant } from './effect';

type PeriodEnd = EventOf<'period_ended' | 'period_restarted'>;

export const PERIOD_EFFECTS: Effects<PeriodEnd['type']> = {
  period_ended: {
    schema: () => 1,
    apply(account, event) {
      const { period, period_anchor } = account;
      if (!event.data.late) {
        return withPeriod(account, event, laterPeriod(period, period_anchor, effectiveAt(event), event.version));
      }
      const rollover_room = period.rollover_room - total(event.data.carried);
      return carriedOver({ ...account, period: { ...period, rollover_room } }, event);
    },
  },

  period_restarted: {
    schema: () => 2,
    apply(account, event) {
      const now = event.recorded_at;
      const { number, since } = account.period;
      const ending = account.grants.allOf('plan', since).map((grant) => ({ ...grant, expires_at: now }));
      const period = { ...periodAt(now, now), number: number + 1, since: event.version };
      return withPeriod({ ...account, period_anchor: now, grants: account.grants.with(ending) }, event, period);
    },
  },
};

function withPeriod(account: Account, event: PeriodEnd, period: Period): Account {
  const { room = 0 } = event.data;
  const rollover_since = room > 0 ? account.period.since : 0;
  return carriedOver({ ...account, period: { ...period, rollover_room: room, rollover_since } }, event);
}

function carriedOver(account: Account, event: PeriodEnd): Account {
  const { carried } = event.data;
  const drawn = { ...account, grants: account.grants.debited(carried) };
  return withGrant(drawn, event, { category: 'plan', amount: total(carried), expires_at: account.period.end });
}
