import type { Origin } from './events';
import type { Facts } from './facts';
import type { Instant } from './time';

/** Everything from outside that a decision depends on. */
export interface Context {
  readonly now: Instant;
  readonly origin: Origin;
  readonly facts: Facts;
  readonly newId: () => string;
  /** How many open holds, and how many grants with credits left, a caller may give one account. */
  readonly accountLimit: number;
}
