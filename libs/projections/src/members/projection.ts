import type { BulkInsert } from '@app/database';
import { type Change, type Projection, upsert } from '../projection';

const MEMBERS = upsert({
  table: 'members',
  key: ['account_id', 'member_id'],
  replace: ['period_start', 'updated_at', 'monthly_limit', 'rollover_enabled', 'active', 'carried', 'used', 'pending'],
});

export class MembersProjection implements Projection {
  private readonly rows = new Map<string, object>();

  apply({ after, member }: Change): void {
    if (!member) return;
    const row = { account_id: after.id, ...member, carried: member.carried.toString(), used: member.used.toString() };
    this.rows.set(after.id + member.member_id, row);
  }

  inserts(): BulkInsert[] {
    return [{ sql: MEMBERS, rows: [...this.rows.values()] }];
  }
}
