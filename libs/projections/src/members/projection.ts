import type { BulkInsert } from '@app/database';
import { type Instant, latest, type Member } from '@app/domain';
import type { Owned } from '../owned';
import type { Change, Projection } from '../projection';
import { upsert } from '../upsert';

type MemberRow = Owned<Member & { last_used_at: Instant | undefined }>;

const intoMembers = upsert<MemberRow>({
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
    last_used_at: 'timestamptz',
  },
  key: ['account_id', 'member_id'],
  replace: 'all',
  raise: ['last_used_at'],
});

export class MembersProjection implements Projection {
  private readonly rows = new Map<string, MemberRow>();

  apply({ event, after, member }: Change): void {
    if (!member) return;
    const key = after.id + member.member_id;
    const [earlier, used] = [this.rows.get(key)?.last_used_at, event.type === 'consume' && event.data.occurred_at];
    this.rows.set(key, {
      account_id: after.id,
      ...member,
      last_used_at: used ? latest(used, earlier ?? used) : earlier,
    });
  }

  inserts(): BulkInsert[] {
    return [intoMembers([...this.rows.values()])];
  }
}
