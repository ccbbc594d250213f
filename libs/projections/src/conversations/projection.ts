import type { BulkInsert } from '@app/database';
import type { Instant } from '@app/domain';
import type { Owned } from '../owned';
import type { Change, Projection } from '../projection';
import { upsert } from '../upsert';

type ConversationEntry = Owned<{ conversation_id: string; sequence: number; id: string; occurred_at: Instant }>;

const intoConversationEntries = upsert<ConversationEntry>({
  table: 'conversation_entries',
  columns: { account_id: 'uuid', conversation_id: 'text', sequence: 'bigint', id: 'uuid', occurred_at: 'timestamptz' },
  key: ['account_id', 'conversation_id', 'sequence'],
  replace: 'all',
});

/** An index on `events` would have to parse the JSON of every consumption, to find that most have no conversation. */
export class ConversationsProjection implements Projection {
  private readonly rows: ConversationEntry[] = [];

  apply({ event }: Pick<Change, 'event'>): void {
    if (event.type !== 'consume' || event.data.conversation_id === undefined) return;
    const { conversation_id, sequence, occurred_at } = event.data;
    this.rows.push({ account_id: event.account_id, conversation_id, sequence, id: event.id, occurred_at });
  }

  inserts(): BulkInsert[] {
    return [intoConversationEntries(this.rows)];
  }
}
