import type { BulkInsert } from '@app/database';
import type { ChainedEvent } from '@app/journal';
import { dropOldMonths } from '../rollup/projection';

/** One pass over the older consumptions, for all that release 0.1.0 kept otherwise. */
export const USAGE_FILL = {
  name: 'usage',
  inserts(events: readonly ChainedEvent[]): BulkInsert[] {
    return [dropOldMonths(events.filter((event) => event.type === 'consume'))];
  },
};
