import type { BulkInsert } from '@app/database';
import { type Day, dayOf, effectiveAt, isEntry, type Posting } from '@app/domain';
import { addInLane, type Change, type Projection } from '../projection';
import { Tally } from '../tally';

export const LEDGER_USAGE = {
  table: 'ledger_usage',
  key: ['dimension', 'day', 'key'],
  add: ['consumed', 'event_count'],
};
export const LEDGER_POSTINGS = { table: 'ledger_postings', key: ['day', 'debit', 'credit'], add: ['amount'] };

const USAGE = addInLane(LEDGER_USAGE);
const POSTINGS = addInLane(LEDGER_POSTINGS);

export class LedgerTotalsProjection implements Projection {
  private readonly usage = new Tally<{ dimension: 'model' | 'agent'; day: Day; key: string | null }>();
  private readonly postings = new Tally<{ day: Day; debit: string; credit: string }>();

  apply({ event }: Change): void {
    if (!isEntry(event)) return;
    const [debit, credit] = event.data.postings;
    this.postings.add({ day: dayOf(effectiveAt(event)), debit: nameOf(debit), credit: nameOf(credit) }, debit.amount);

    if (event.type !== 'consume') return;
    const day = dayOf(event.data.occurred_at);
    this.usage.add({ dimension: 'model', day, key: event.data.model ?? null }, debit.amount);
    this.usage.add({ dimension: 'agent', day, key: event.data.agent_id ?? null }, debit.amount);
  }

  inserts(): BulkInsert[] {
    return [
      { sql: USAGE, rows: this.usage.rows('consumed') },
      { sql: POSTINGS, rows: this.postings.rows('amount') },
    ];
  }
}

function nameOf({ ledger_account }: Posting): string {
  return ledger_account.startsWith('wallet:') ? 'wallets' : ledger_account;
}
