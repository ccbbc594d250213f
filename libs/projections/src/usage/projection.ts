import type { BulkInsert } from '@app/database';
import { consumedBy, type Day, dayOf, type EventOf, type Instant } from '@app/domain';
import type { Owned } from '../owned';
import type { Change, Projection } from '../projection';
import { addUsage, Tally, type UsageSums } from '../tally';
import { upsert } from '../upsert';

type DailyUsage = Owned<{ day: Day } & Record<'member_id' | 'agent_id' | 'model' | 'price', string | null> & UsageSums>;
type DailyRefunds = Owned<{ day: Day; refunded: bigint }>;
type AgentName = Owned<{ agent_id: string; name: string; occurred_at: Instant }>;

const intoDailyUsage = upsert<DailyUsage>({
  table: 'daily_usage',
  columns: {
    account_id: 'uuid',
    day: 'date',
    member_id: 'uuid',
    agent_id: 'text',
    model: 'text',
    price: 'text',
    consumed: 'numeric',
    event_count: 'bigint',
  },
  key: ['account_id', 'day', 'member_id', 'agent_id', 'model', 'price'],
  add: ['consumed', 'event_count'],
});

const intoDailyRefunds = upsert<DailyRefunds>({
  table: 'daily_refunds',
  columns: { account_id: 'uuid', day: 'date', refunded: 'numeric' },
  key: ['account_id', 'day'],
  add: ['refunded'],
});

const intoAgentNames = upsert<AgentName>({
  table: 'agent_names',
  columns: { account_id: 'uuid', agent_id: 'text', name: 'text', occurred_at: 'timestamptz' },
  key: ['account_id', 'agent_id'],
  replace: 'all',
  where: 'excluded.occurred_at >= old.occurred_at',
});

export class UsageProjection implements Projection {
  private readonly usage = new Tally<DailyUsage>(addUsage);
  private readonly refunds = new Tally<DailyRefunds>((into, more) => (into.refunded += more.refunded));
  private readonly names = new Map<string, AgentName>();

  apply({ event }: Change): void {
    const { account_id } = event;
    if (event.type === 'consume') {
      const { member_id = null, agent_id = null, model = null, price = null } = event.data;
      const day = dayOf(event.data.occurred_at);
      const row = {
        account_id,
        day,
        member_id,
        agent_id,
        model,
        price,
        consumed: BigInt(consumedBy(event)),
        event_count: 1,
      };
      this.usage.add([account_id, day, member_id, agent_id, model, price], row);
      this.nameAgent(event);
    } else if (event.type === 'refund') {
      const day = dayOf(event.data.occurred_at);
      this.refunds.add([account_id, day], { account_id, day, refunded: BigInt(event.data.delta) });
    }
  }

  inserts(): BulkInsert[] {
    return [
      intoDailyUsage(this.usage.rows),
      intoDailyRefunds(this.refunds.rows),
      intoAgentNames([...this.names.values()]),
    ];
  }

  private nameAgent({ account_id, data: { agent_id, agent_name, occurred_at } }: EventOf<'consume'>): void {
    if (agent_id === undefined || agent_name === undefined) return;
    const known = this.names.get(account_id + agent_id);
    if (known && known.occurred_at > occurred_at) return;
    this.names.set(account_id + agent_id, { account_id, agent_id, name: agent_name, occurred_at });
  }
}
