import type { BulkInsert } from '@app/database';
import { consumedBy, type Day, dayOf, effectiveAt, isEntry, type Posting } from '@app/domain';
import type { Change, Projection } from '../projection';
import { DAY_FLOWS, type DayFlows } from '../revenue/projection';
import { addFlows, FLOWS } from '../revenue/roll-forward';
import { addUsage, Tally, type UsageSums } from '../tally';
import { upsert } from '../upsert';

/** `latest` counts each account's latest consumption alone, so it tells how many accounts have consumed since a day. */
type LedgerUsage = { dimension: 'model' | 'agent' | 'price' | 'latest'; day: Day; key: string | null } & UsageSums;
type LedgerPostings = { day: Day; debit: string; credit: string; amount: bigint };

export const LEDGER_USAGE = {
  table: 'ledger_usage',
  columns: { dimension: 'text', day: 'date', key: 'text', consumed: 'numeric', event_count: 'bigint' },
  key: ['dimension', 'day', 'key'],
  add: ['consumed', 'event_count'],
  inLanes: true,
} as const;

export const LEDGER_POSTINGS = {
  table: 'ledger_postings',
  columns: { day: 'date', debit: 'text', credit: 'text', amount: 'numeric' },
  key: ['day', 'debit', 'credit'],
  add: ['amount'],
  inLanes: true,
} as const;

export const LEDGER_REVENUE = {
  table: 'ledger_revenue',
  columns: DAY_FLOWS,
  key: ['day', 'currency'],
  add: FLOWS,
  inLanes: true,
} as const;

const intoLedgerUsage = upsert<LedgerUsage>(LEDGER_USAGE);
const intoLedgerPostings = upsert<LedgerPostings>(LEDGER_POSTINGS);
const intoLedgerRevenue = upsert<DayFlows>(LEDGER_REVENUE);

export class LedgerTotalsProjection implements Projection {
  private readonly usage = new Tally<LedgerUsage>(addUsage);
  private readonly postings = new Tally<LedgerPostings>((into, more) => (into.amount += more.amount));
  private readonly revenue = new Tally<DayFlows>(addFlows);

  apply({ event, before, after, worth }: Change): void {
    for (const moved of worth) {
      const day = dayOf(effectiveAt(event));
      this.revenue.add([day, moved.currency], { day, ...moved });
    }

    if (!isEntry(event)) return;
    const { postings } = event.data;
    const [day, debit, credit] = [dayOf(effectiveAt(event)), nameOf(postings[0]), nameOf(postings[1])];
    const amount = BigInt(postings[0].amount);
    this.postings.add([day, debit, credit], { day, debit, credit, amount });

    if (event.type !== 'consume') return;
    const occurred = dayOf(event.data.occurred_at);
    const { model = null, agent_id = null, price } = event.data;
    const consumed = BigInt(consumedBy(event));
    this.count('model', occurred, model, consumed);
    this.count('agent', occurred, agent_id, consumed);
    if (price !== undefined) this.count('price', occurred, price, consumed);

    // Every day with a consumption gets its row, so that which rows there are does not depend on their order.
    const formerly = before?.last_used_on;
    const hasMoved = after.last_used_on !== formerly;
    this.count('latest', occurred, null, 0n, hasMoved ? 1 : 0);
    if (hasMoved && formerly) this.count('latest', formerly, null, 0n, -1);
  }

  inserts(): BulkInsert[] {
    return [
      intoLedgerUsage(this.usage.rows),
      intoLedgerPostings(this.postings.rows),
      intoLedgerRevenue(this.revenue.rows),
    ];
  }

  private count(
    dimension: LedgerUsage['dimension'],
    day: Day,
    key: string | null,
    consumed: bigint,
    event_count = 1,
  ): void {
    this.usage.add([day, key, dimension], { dimension, day, key, consumed, event_count });
  }
}

function nameOf({ ledger_account }: Posting): string {
  return ledger_account.startsWith('wallet:') ? 'wallets' : ledger_account;
}
