import type { Credits } from './credits';
import type { Instant } from './time';

export interface Allocation {
  /** Null is no cap, and 0 blocks the member. */
  readonly monthly_limit: Credits | null;
  readonly rollover_enabled: boolean;
}

export interface PendingAllocation extends Allocation {
  readonly effective_from: Instant;
}

export const NO_CAP: Allocation = { monthly_limit: null, rollover_enabled: false };
