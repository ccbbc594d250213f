import type { BulkInsert } from '@app/database';
import type { ChainedEvent } from '@app/journal';
import { USAGE_FILL } from '../usage/fill';

/** Works out a new figure from the events that older releases stored. A live write counts all later ones. */
export interface Fill {
  /** As a migration's `fills` has it. */
  readonly name: string;
  /**
   * What these events add. They are of any accounts of one shard, and lack their `metadata`. Each is passed once, but
   * in no order, and perhaps after later events have been counted.
   */
  inserts(events: readonly ChainedEvent[]): BulkInsert[];
}

/** One for each that a migration names. It stays here, since a ledger may be upgraded from any release. */
export const FILLS: readonly Fill[] = [USAGE_FILL];
