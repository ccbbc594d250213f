import type { BulkInsert } from '@app/database';
import { type Day, dayOf, effectiveAt } from '@app/domain';
import type { Owned } from '../owned';
import type { Change, Projection } from '../projection';
import { Tally } from '../tally';
import { upsert } from '../upsert';
import { addFlows, FLOWS, type Flows } from './roll-forward';

export type DayFlows = Flows & { day: Day };

export const DAY_FLOWS = {
  day: 'date',
  currency: 'text',
  paid: 'numeric',
  earned: 'numeric',
  expired: 'numeric',
  reversed: 'numeric',
  adjusted: 'numeric',
} as const;

const intoDailyRevenue = upsert<Owned<DayFlows>>({
  table: 'daily_revenue',
  columns: { account_id: 'uuid', ...DAY_FLOWS },
  key: ['account_id', 'currency', 'day'],
  add: FLOWS,
});

export class RevenueProjection implements Projection {
  private readonly days = new Tally<Owned<DayFlows>>(addFlows);

  apply({ event, worth }: Change): void {
    for (const moved of worth) {
      const [account_id, day] = [event.account_id, dayOf(effectiveAt(event))];
      this.days.add([account_id, moved.currency, day], { account_id, day, ...moved });
    }
  }

  inserts(): BulkInsert[] {
    return [intoDailyRevenue(this.days.rows)];
  }
}
