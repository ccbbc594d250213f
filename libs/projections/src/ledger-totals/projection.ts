import type { BulkInsert } from '@app/database';
import { type Day, dayOf, effectiveAt, type EventOf, isEntry, type Posting } from '@app/domain';
import type { Change, Projection } from '../projection';
import { DAY_FLOWS, type DayFlows } from '../revenue/projection';
import { addFlows, FLOWS } from '../revenue/roll-forward';
import { Tally } from '../tally';
import { upsert } from '../upsert';
import { LABEL_USAGE, labelsOf, type LabelUsage } from '../usage/labels';
import { addUsage, SUM_COLUMNS, SUMS, sumsOf, upsertUsage, type UsageSums } from '../usage/sums';

/**
 * `label` goes by a label's key alone. `latest` counts each account's latest consumption alone, so it tells how many
 * accounts have consumed since a day.
 */
type Dimension = 'model' | 'agent' | 'price' | 'label' | 'latest';
type LedgerUsage = { dimension: Dimension; day: Day; key: string | null } & UsageSums;
type LedgerPostings = { day: Day; debit: string; credit: string; amount: bigint };

export const LEDGER_USAGE = {
  table: 'ledger_usage',
  columns: { dimension: 'text', day: 'date', key: 'text', ...SUM_COLUMNS },
  key: ['dimension', 'day', 'key'],
  add: SUMS,
  inLanes: true,
} as const;

export const LEDGER_LABELS = {
  table: 'ledger_labels',
  columns: LABEL_USAGE,
  key: ['label', 'value', 'day', 'model'],
  add: SUMS,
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

const intoLedgerUsage = upsertUsage<LedgerUsage>(LEDGER_USAGE);
const intoLedgerLabels = upsertUsage<LabelUsage>(LEDGER_LABELS);
const intoLedgerPostings = upsert<LedgerPostings>(LEDGER_POSTINGS);
const intoLedgerRevenue = upsert<DayFlows>(LEDGER_REVENUE);

export class LedgerTotalsProjection implements Projection {
  private readonly usage = new Tally<LedgerUsage>(addUsage);
  private readonly labels = new Tally<LabelUsage>(addUsage);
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
    this.add(event, sumsOf(event));

    // Every day with a consumption gets its row, so that which rows there are does not depend on their order.
    const [occurred, formerly] = [dayOf(event.data.occurred_at), before?.last_used_on];
    if (occurred === formerly) return;
    const hasMoved = after.last_used_on !== formerly;
    this.count('latest', occurred, null, { consumed: 0n, event_count: hasMoved ? 1 : 0 });
    if (hasMoved && formerly) this.count('latest', formerly, null, { consumed: 0n, event_count: -1 });
  }

  /** Adds to each total of usage that the consumption counts in. */
  add(event: EventOf<'consume'>, sums: UsageSums): void {
    const occurred = dayOf(event.data.occurred_at);
    const { model = null, agent_id = null, price } = event.data;
    this.count('model', occurred, model, sums);
    this.count('agent', occurred, agent_id, sums);
    if (price !== undefined) this.count('price', occurred, price, sums);
    for (const [label, value] of labelsOf(event)) {
      this.count('label', occurred, label, sums);
      this.labels.add([value, occurred, model, label], { label, value, day: occurred, model, ...sums });
    }
  }

  inserts(): BulkInsert[] {
    return [
      intoLedgerUsage(this.usage.rows),
      intoLedgerLabels(this.labels.rows),
      intoLedgerPostings(this.postings.rows),
      intoLedgerRevenue(this.revenue.rows),
    ];
  }

  private count(dimension: Dimension, day: Day, key: string | null, sums: UsageSums): void {
    this.usage.add([day, key, dimension], { dimension, day, key, ...sums });
  }
}

function nameOf({ ledger_account }: Posting): string {
  return ledger_account.startsWith('wallet:') ? 'wallets' : ledger_account;
}
