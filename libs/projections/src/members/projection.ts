import type { BulkInsert } from '@app/database';
import type { Member } from '@app/domain';
import type { Owned } from '../owned';
import type { Change, Projection } from '../projection';
import { upsert } from '../upsert';

const intoMembers = upsert<Owned<Member>>({
  table: 'members',
  columns: {
    account_id: 'uuid',
    member_id: 'uuid',
    period_number: 'bigint',
    updated_at: 'timestamptz',
    monthly_limit: 'bigint',
    rollover_enabled: 'boolean',
    active: 'boolean',
    carried: 'numeric',
    used: 'numeric',
    pending: 'jsonb',
    daily_limit: 'bigint',
    used_today: 'numeric',
  },
  key: ['account_id', 'member_id'],
  replace: 'all',
});

export class MembersProjection implements Projection {
  private readonly rows = new Map<string, Owned<Member>>();

  apply({ after, member }: Change): void {
    if (member) this.rows.set(after.id + member.member_id, { account_id: after.id, ...member });
  }

  inserts(): BulkInsert[] {
    return [intoMembers([...this.rows.values()])];
  }
}
