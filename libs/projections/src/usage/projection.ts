import { type BulkInsert, Rows } from '@app/database';
import { type Day, dayOf, type EventOf, type Instant } from '@app/domain';
import type { Owned } from '../owned';
import type { Change, Projection } from '../projection';
import { Tally } from '../tally';
import { upsert } from '../upsert';
import { labelsOf, LABEL_USAGE, type LabelUsage } from './labels';
import { addUsage, SUM_COLUMNS, SUMS, sumsOf, upsertUsage, type UsageSums } from './sums';

type DailyUsage = Owned<{ day: Day } & Record<'agent_id' | 'model' | 'price', string | null> & UsageSums>;
type MemberUsage = DailyUsage & { member_id: string };
type DailyRefunds = Owned<{ day: Day; refunded: bigint }>;
type AgentName = Owned<{ agent_id: string; name: string; occurred_at: Instant }>;

const USAGE = {
  account_id: 'uuid',
  day: 'date',
  agent_id: 'text',
  model: 'text',
  price: 'text',
  ...SUM_COLUMNS,
} as const;

/** An index's row has room for two names of 255 four-byte characters, but not for three. */
const PRICE_DIGEST = String.raw`sha256(decode(replace(price, E'\\', E'\\\\'), 'escape'))`;

const intoDailyUsage = upsertUsage<DailyUsage>({
  table: 'daily_usage',
  columns: USAGE,
  key: ['account_id', 'day', 'agent_id', 'model'],
  keyExpression: PRICE_DIGEST,
  add: SUMS,
});

const intoMemberUsage = upsertUsage<MemberUsage>({
  table: 'member_usage',
  columns: { ...USAGE, member_id: 'uuid' },
  key: ['account_id', 'member_id', 'day', 'agent_id', 'model'],
  keyExpression: PRICE_DIGEST,
  add: SUMS,
});

const intoLabelUsage = upsertUsage<Owned<LabelUsage>>({
  table: 'label_usage',
  columns: { account_id: 'uuid', ...LABEL_USAGE },
  key: ['account_id', 'label', 'value', 'day', 'model'],
  add: SUMS,
});

/** Counts each member once a day, however late or often it spends. */
function intoDailyMembers(rows: readonly Pick<MemberUsage, 'account_id' | 'day' | 'member_id'>[]): BulkInsert {
  return {
    rows: new Rows({ account_id: 'uuid', day: 'date', member_id: 'uuid' }, rows),
    clause: ({ arrays }) => `
      into_daily_members AS (
        INSERT INTO daily_members AS old (account_id, day, member_count)
        SELECT new_account_id, new_day, count(*)
        FROM add_member_days(${arrays.account_id}, ${arrays.day}, ${arrays.member_id}) GROUP BY 1, 2
        ON CONFLICT (account_id, day) DO UPDATE SET member_count = old.member_count + excluded.member_count
      )`,
  };
}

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
  private readonly ofMembers = new Tally<MemberUsage>(addUsage);
  private readonly byLabel = new Tally<Owned<LabelUsage>>(addUsage);
  private readonly refunds = new Tally<DailyRefunds>((into, more) => (into.refunded += more.refunded));
  private readonly names = new Map<string, AgentName>();

  apply({ event }: Change): void {
    const { account_id } = event;
    if (event.type === 'consume') {
      this.add(event, sumsOf(event));
      this.nameAgent(event);
    } else if (event.type === 'refund') {
      const day = dayOf(event.data.occurred_at);
      this.refunds.add([account_id, day], { account_id, day, refunded: BigInt(event.data.delta) });
    }
  }

  /** Adds to each row that the consumption counts in. */
  add(event: EventOf<'consume'>, sums: UsageSums): void {
    const { account_id } = event;
    const { member_id, agent_id = null, model = null, price = null } = event.data;
    const day = dayOf(event.data.occurred_at);
    const row = { account_id, day, agent_id, model, price, ...sums };
    if (member_id) this.ofMembers.add([member_id, account_id, day, agent_id, model, price], { ...row, member_id });
    this.usage.add([account_id, day, agent_id, model, price], row);
    for (const [label, value] of labelsOf(event)) {
      this.byLabel.add([value, account_id, day, model, label], { account_id, label, value, day, model, ...sums });
    }
  }

  inserts(): BulkInsert[] {
    const ofMembers = this.ofMembers.rows;
    return [
      intoDailyUsage(this.usage.rows),
      intoMemberUsage(ofMembers),
      intoDailyMembers(ofMembers),
      intoLabelUsage(this.byLabel.rows),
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
