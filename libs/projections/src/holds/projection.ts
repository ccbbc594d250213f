import type { BulkInsert, Columns } from '@app/database';
import type { EventType, Hold } from '@app/domain';
import type { Owned } from '../owned';
import type { Change, Projection } from '../projection';
import { upsert } from '../upsert';

export type HoldStatus = 'open' | 'captured' | 'released' | 'expired';
export type StoredHold = Owned<Hold & { readonly status: HoldStatus }>;

export const HOLD_COLUMNS: Columns<Hold> = {
  id: 'uuid',
  version: 'bigint',
  amount: 'bigint',
  expires_at: 'timestamptz',
  created_at: 'timestamptz',
  member_id: 'uuid',
  placed_by: 'text',
  pins: 'jsonb',
  so_far: 'jsonb',
  described: 'boolean',
};

const intoHolds = upsert<StoredHold>({
  table: 'holds',
  columns: { account_id: 'uuid', ...HOLD_COLUMNS, status: 'text' },
  key: ['account_id', 'id'],
  replace: ['status', 'amount', 'expires_at', 'pins', 'so_far'],
});

const CLOSED_BY: Partial<Record<EventType, HoldStatus>> = { hold_released: 'released', hold_expired: 'expired' };

export class HoldsProjection implements Projection {
  private readonly rows = new Map<string, StoredHold>();

  apply({ event, before, after }: Change): void {
    if (!before) return;
    for (const hold of after.holds.since(before.holds)) {
      const row = { account_id: after.id, ...((hold.after ?? hold.before) as Hold) };
      this.rows.set(row.id, { ...row, status: hold.after ? 'open' : (CLOSED_BY[event.type] ?? 'captured') });
    }
  }

  inserts(): BulkInsert[] {
    return [intoHolds([...this.rows.values()])];
  }
}
