import { type Credits, total } from './credits';
import type { Funding, QueuedFunding } from './debts';
import type { EventOf, LedgerEvent } from './events';
import type { GrantTerms } from './grants';
import type { Member } from './members';
import type { Price } from './prices';
import type { Purchase } from './purchase';
import type { Instant } from './time';

export interface PlanVersion {
  /** Counts the plan's versions from 1. */
  readonly version: number;
  readonly monthly_credits: Credits;
  readonly daily_credits: Credits;
  readonly weekly_credits: Credits;
  readonly rollover_limit: Credits;
  readonly only_for: readonly string[] | null;
  readonly changed_at: Instant;
}

/** A consumption, and what has become of it. */
export interface Consumption<F = Funding> {
  readonly event: EventOf<'consume'>;
  readonly refunded: Credits;
  readonly funding: F;
}

/** What a rule may ask beyond the account's own state, each by its id or its name. */
export interface FactTypes {
  /** Every version, oldest first. */
  plan: readonly PlanVersion[];
  /** One version. `priceNamedBy` gives its key. */
  price: Price;
  member: Member;
  consumption: Consumption;
  purchase: Purchase;
  /** Also a grant that has run dry. */
  grant: GrantTerms;
  event: LedgerEvent;
  /** The top-up that has an invoice or a payment. `paymentsOf` gives its names. */
  payment: EventOf<'topup'>;
}

export type FactKind = keyof FactTypes;

/** The facts to load before deciding. */
export type Needs = { readonly [Kind in FactKind]?: readonly (string | null | undefined)[] };

export interface Facts {
  /** Undefined if there is no such thing. It throws `NotLoaded` if nobody has looked. */
  get<Kind extends FactKind>(kind: Kind, key: string): FactTypes[Kind] | undefined;
  /** Undefined too if nobody has looked. */
  peek<Kind extends FactKind>(kind: Kind, key: string): FactTypes[Kind] | undefined;
}

/** Rules are pure, so one that is stopped by this can simply be run again once its needs are loaded. */
export class NotLoaded extends Error {
  override readonly name = 'NotLoaded';

  constructor(kind: FactKind) {
    super(`A rule asked for a ${kind} that it did not declare among its needs`);
  }
}

/** A consumption's funding as it was written. An earlier release did not note a debt's place, so none is followed. */
export function fundingOf({ version, data: { delta, draws, debt_ahead } }: EventOf<'consume'>): QueuedFunding {
  return { version, draws, owed: debt_ahead === undefined ? 0 : -delta - total(draws), ahead: debt_ahead ?? 0 };
}

/** The fields of a top-up that make it safe to repeat. */
export const PAYMENT_FIELDS = ['stripe_invoice_id', 'payment_id'] as const;

export type Payment = readonly [field: (typeof PAYMENT_FIELDS)[number], category: string, reference: string];

/** A name for each `Payment` of a top-up. */
export function paymentsOf(topup: { readonly category: string } & Partial<Record<Payment[0], string>>): string[] {
  return PAYMENT_FIELDS.flatMap((field) => {
    const reference = topup[field];
    return reference === undefined ? [] : [JSON.stringify([field, topup.category, reference] satisfies Payment)];
  });
}
