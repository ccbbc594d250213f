import type { BulkInsert } from '@app/database';
import { type Day, dayOf, effectiveAt, type EntryType, isEntry } from '@app/domain';
import type { Owned } from '../owned';
import type { Change, Projection } from '../projection';
import { Tally } from '../tally';
import { upsert } from '../upsert';

type DailyMovement = Owned<{ day: Day; type: EntryType; delta: bigint }>;

const intoDailyMovements = upsert<DailyMovement>({
  table: 'daily_movements',
  columns: { account_id: 'uuid', day: 'date', type: 'text', delta: 'numeric' },
  key: ['account_id', 'day', 'type'],
  add: ['delta'],
});

/** For statements. Consumptions are nearly every write, and are left out: they are what the others do not explain. */
export class MovementsProjection implements Projection {
  private readonly movements = new Tally<DailyMovement>((into, more) => (into.delta += more.delta));

  apply({ event }: Change): void {
    if (event.type === 'consume' || !isEntry(event)) return;
    const { account_id, type } = event;
    const day = dayOf(effectiveAt(event));
    this.movements.add([account_id, day, type], { account_id, day, type, delta: BigInt(event.data.delta) });
  }

  inserts(): BulkInsert[] {
    return [intoDailyMovements(this.movements.rows)];
  }
}
