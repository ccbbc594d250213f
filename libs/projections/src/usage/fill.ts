import type { BulkInsert } from '@app/database';
import type { ChainedEvent } from '@app/journal';
import { ConversationsProjection } from '../conversations/projection';
import { LedgerTotalsProjection } from '../ledger-totals/projection';
import { dropOldMonths } from '../rollup/projection';
import { UsageProjection } from './projection';
import { hasDetails, sumsOf } from './sums';

/** Release 0.1.0 counted consumptions and their credits. This adds their costs, tokens and conversations, in one pass. */
export const USAGE_FILL = {
  name: 'usage',
  inserts(events: readonly ChainedEvent[]): BulkInsert[] {
    const consumptions = events.filter((event) => event.type === 'consume');
    const [usage, totals, conversations] = [
      new UsageProjection(),
      new LedgerTotalsProjection(),
      new ConversationsProjection(),
    ];
    for (const event of consumptions) {
      conversations.apply({ event });
      const details = { ...sumsOf(event), consumed: 0n, event_count: 0 };
      if (!hasDetails(details)) continue;
      usage.add(event, details);
      totals.add(event, details);
    }
    return [...usage.inserts(), ...totals.inserts(), ...conversations.inserts(), dropOldMonths(consumptions)];
  },
};
