import type { BulkInsert } from '@app/database';
import { type Day, dayOf, type EventOf, type Instant } from '@app/domain';
import { type Change, type Projection, upsert } from '../projection';
import { Tally } from '../tally';

const DAILY_USAGE = upsert({
  table: 'daily_usage',
  key: ['account_id', 'day', 'member_id', 'agent_id', 'model'],
  add: ['consumed', 'event_count'],
});

const DAILY_REFUNDS = upsert({ table: 'daily_refunds', key: ['account_id', 'day'], add: ['refunded'] });

const AGENT_NAMES = upsert({
  table: 'agent_names',
  key: ['account_id', 'agent_id'],
  replace: ['name', 'occurred_at'],
  where: 'excluded.occurred_at >= old.occurred_at',
});

type AccountDay = { account_id: string; day: Day };
type Cell = AccountDay & Record<'member_id' | 'agent_id' | 'model', string | null>;
type AgentName = { account_id: string; agent_id: string; name: string; occurred_at: Instant };

export class UsageProjection implements Projection {
  private readonly usage = new Tally<Cell>();
  private readonly refunds = new Tally<AccountDay>();
  private readonly names = new Map<string, AgentName>();

  apply({ event }: Change): void {
    const { account_id } = event;
    if (event.type === 'consume') {
      const { occurred_at, member_id = null, agent_id = null, model = null, delta } = event.data;
      this.usage.add({ account_id, day: dayOf(occurred_at), member_id, agent_id, model }, -delta);
      this.nameAgent(event);
    } else if (event.type === 'refund') {
      this.refunds.add({ account_id, day: dayOf(event.data.occurred_at) }, event.data.delta);
    }
  }

  inserts(): BulkInsert[] {
    return [
      { sql: DAILY_USAGE, rows: this.usage.rows('consumed') },
      { sql: DAILY_REFUNDS, rows: this.refunds.rows('refunded') },
      { sql: AGENT_NAMES, rows: [...this.names.values()] },
    ];
  }

  private nameAgent({ account_id, data: { agent_id, agent_name, occurred_at } }: EventOf<'consume'>): void {
    if (agent_id === undefined || agent_name === undefined) return;
    const known = this.names.get(account_id + agent_id);
    if (known && known.occurred_at > occurred_at) return;
    this.names.set(account_id + agent_id, { account_id, agent_id, name: agent_name, occurred_at });
  }
}
