import type { BulkInsert } from '@app/database';
import { type Hold, holdPlacedBy } from '@app/domain';
import { type Change, type Projection, upsert } from '../projection';

export type HoldStatus = 'open' | 'captured' | 'released' | 'expired';

const HOLDS = upsert({ table: 'holds', key: ['account_id', 'id'], replace: ['status'] });

export class HoldsProjection implements Projection {
  private readonly rows = new Map<string, object>();

  apply({ event, before }: Change): void {
    if (event.type === 'hold_placed') this.set(event.account_id, holdPlacedBy(event), 'open');
    else if (event.type === 'hold_released') this.set(event.account_id, event.data.hold, 'released');
    else if (event.type === 'hold_expired') this.set(event.account_id, event.data.hold, 'expired');
    else if (event.type === 'consume' && event.data.hold_id) {
      const hold = before?.holds.find(({ id }) => id === event.data.hold_id);
      if (hold) this.set(event.account_id, hold, 'captured');
    }
  }

  inserts(): BulkInsert[] {
    return [{ sql: HOLDS, rows: [...this.rows.values()] }];
  }

  private set(account_id: string, hold: Hold, status: HoldStatus): void {
    this.rows.set(hold.id, { account_id, ...hold, status });
  }
}
