import { type Credits, total } from './credits';
import { afterRepayment } from './debts';
import type { EventOf, LedgerEvent, Origin } from './events';
import type { Funding } from './funding';
import type { GrantTerms } from './grants';
import type { Member } from './members';
import type { Price } from './prices';
import type { Instant } from './time';

export interface PlanVersion {
  /** Counts the plan's versions from 1. */
  readonly version: number;
  readonly monthly_credits: Credits;
  readonly rollover_limit: Credits;
  readonly changed_at: Instant;
}

/** A consumption, and what has become of it. */
export interface Consumption {
  readonly event: EventOf<'consume'>;
  readonly refunded: Credits;
  readonly funding: Funding;
}

/** A top-up, and what has become of it. */
export interface Purchase {
  readonly event: EventOf<'topup'>;
  readonly expired: Credits;
  readonly reversed: Credits;
}

/** What a rule may ask beyond the account's own state. The caller looks up whatever its commands name. */
export interface Facts {
  /** Every version of a plan, oldest first. */
  plan(code: string): readonly PlanVersion[];
  /** Its current version. */
  price(name: string): Price | undefined;
  member(id: string): Member | undefined;
  consumption(id: string): Consumption | undefined;
  purchase(id: string): Purchase | undefined;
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

/** A consumption after a later event of its account. */
export function consumptionAfter(before: Consumption, event: LedgerEvent): Consumption {
  if (event.type === 'debt_repaid') return { ...before, funding: afterRepayment(before.funding, event) };
  if (event.type !== 'refund' || event.data.entry_id !== before.event.id) return before;
  return { ...before, refunded: before.refunded + event.data.delta };
}

/** A top-up after a later event of its account. */
export function purchaseAfter(before: Purchase, { type, data }: LedgerEvent): Purchase {
  const { id } = before.event;
  if (type === 'adjustment' && data.entry_id === id) return { ...before, reversed: before.reversed - data.delta };
  if (type !== 'expiry') return before;
  return { ...before, expired: before.expired + total(data.draws.filter(({ grant_id }) => grant_id === id)) };
}
