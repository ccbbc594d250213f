import type { BulkInsert } from '@app/database';
import type { Account, Difference, Grant, Member, WorthMoved } from '@app/domain';
import type { ChainedEvent } from '@app/journal';

/** An event, with its account before and after it, and the member and the grants that it changed. */
export interface Change {
  readonly event: ChainedEvent;
  readonly before: Account | undefined;
  readonly after: Account;
  readonly member: Member | undefined;
  readonly grants: readonly Difference<Grant>[];
  /** Empty unless it changed the worth of a paid grant. */
  readonly worth: readonly WorthMoved[];
}

/** Collects what a run of events does to a read model, as one row for each row touched. */
export interface Projection {
  apply(change: Change): void;
  inserts(): BulkInsert[];
}
