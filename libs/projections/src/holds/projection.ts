import type { BulkInsert } from '@app/database';
import { type Hold, holdPlacedBy } from '@app/domain';
import type { Owned } from '../owned';
import type { Change, Projection } from '../projection';
import { upsert } from '../upsert';

export type HoldStatus = 'open' | 'captured' | 'released' | 'expired';
export type StoredHold = Owned<Hold & { readonly status: HoldStatus }>;

const intoHolds = upsert<StoredHold>({
  table: 'holds',
  columns: {
    account_id: 'uuid',
    id: 'uuid',
    version: 'bigint',
    amount: 'bigint',
    expires_at: 'timestamptz',
    created_at: 'timestamptz',
    member_id: 'uuid',
    status: 'text',
    placed_by: 'text',
    pins: 'jsonb',
  },
  key: ['account_id', 'id'],
  replace: ['status'],
});

export class HoldsProjection implements Projection {
  private readonly rows = new Map<string, StoredHold>();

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
    return [intoHolds([...this.rows.values()])];
  }

  private set(account_id: string, hold: Hold, status: HoldStatus): void {
    this.rows.set(hold.id, { account_id, ...hold, status });
  }
}
