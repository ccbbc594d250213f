import { type Account, type Day, dayOf, effectiveAt, evolve, type LedgerEvent, worthMoved } from '@app/domain';
import { addFlows, type KeyedFlows, keyOf, rollForward, Tally } from '@app/projections';
import { stringify } from 'csv-stringify/sync';

const COLUMNS = ['key', 'currency', 'opening', 'paid', 'earned', 'expired', 'reversed', 'adjusted', 'closing'];

/** The revenue report's monthly rows, worked out from the events alone. */
export class MonthlyRevenue {
  private readonly months = new Tally<KeyedFlows>(addFlows);
  private readonly accounts = new Map<string, Account>();
  private last: Day = '';

  add(event: LedgerEvent): void {
    const before = this.accounts.get(event.account_id);
    const after = evolve(before, event);
    this.accounts.set(event.account_id, after);

    const day = dayOf(effectiveAt(event));
    if (day > this.last) this.last = day;
    for (const moved of worthMoved(event, before, after)) {
      const key = keyOf('month', day);
      this.months.add([key, moved.currency], { key, ...moved });
    }
  }

  /** Up to the month of the latest event. */
  asCsv(): string {
    const flows = this.months.rows.sort((a, b) => a.key.localeCompare(b.key));
    const rows = flows[0] ? [...rollForward({ step: 'month', first: flows[0].key, last: this.last }, flows)] : [];
    return stringify(rows, { header: true, columns: COLUMNS });
  }
}
