import type { Credits } from './credits';
import type { EventOf, Origin } from './events';
import type { GrantTerms } from './grants';
import type { Member } from './members';
import type { Instant } from './time';

export interface PlanVersion {
  readonly monthly_credits: Credits;
  readonly rollover_limit: Credits;
  readonly changed_at: Instant;
}

export interface Consumption {
  readonly event: EventOf<'consume'>;
  readonly refunded: Credits;
}

/** What a rule may ask beyond the account's own state. The caller looks up whatever its commands name. */
export interface Facts {
  /** Every version of a plan, oldest first. */
  plan(code: string): readonly PlanVersion[];
  member(id: string): Member | undefined;
  consumption(id: string): Consumption | undefined;
  /** Also a grant that has run dry. */
  grant(id: string): GrantTerms | undefined;
  /** The actor who placed a hold, open or closed. */
  holdPlacedBy(id: string): string | undefined;
}

/** Everything from outside that a decision depends on. */
export interface Context {
  readonly now: Instant;
  readonly origin: Origin;
  readonly facts: Facts;
  readonly newId: () => string;
}
