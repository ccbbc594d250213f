import {
  type Account,
  type Consumption,
  consumptionAfter,
  type Draw,
  type EventOf,
  type Facts,
  type GrantTerms,
  type LedgerEvent,
  type Member,
  type Origin,
  type PlanVersion,
  type Price,
  type Purchase,
  purchaseAfter,
  termsOf,
  type TopUp,
} from '@app/domain';
import { PAYMENT_FIELDS } from '@app/journal';
import type { Stream } from '@app/projections';
import type { Snapshot } from './account-cache';
import { LazyMap } from './lazy-map';

export interface Answered {
  readonly fingerprint: string | undefined;
  readonly event: LedgerEvent;
}

/** The plans and prices that a transaction has read, which its accounts share. */
export interface Catalogue {
  readonly plans: Map<string, PlanVersion[]>;
  readonly prices: ReadonlyMap<string, Price>;
}

/**
 * One locked account, with whatever its commands name laid out beside it. It keeps up with the events written in this
 * transaction, so a command sees the ones before it just as if each had been committed.
 */
export class Desk implements Stream, Facts {
  account: Account | undefined;
  hash: string | null;
  readonly members = new LazyMap<Member>();
  readonly consumptions = new LazyMap<Consumption>();
  readonly purchases = new LazyMap<Purchase>();
  readonly grants = new LazyMap<GrantTerms>();
  readonly holdOwners = new LazyMap<string>();
  private readonly payments = new LazyMap<EventOf<'topup'>>();
  private readonly answers = new LazyMap<Answered>();

  constructor(
    private readonly catalogue: Catalogue,
    snapshot?: Snapshot,
  ) {
    this.account = snapshot?.account;
    this.hash = snapshot?.hash ?? null;
  }

  plan(code: string): readonly PlanVersion[] {
    return this.catalogue.plans.get(code) ?? [];
  }

  price(name: string): Price | undefined {
    return this.catalogue.prices.get(name);
  }

  member(id: string): Member | undefined {
    return this.members.get(id);
  }

  consumption(id: string): Consumption | undefined {
    return this.consumptions.get(id);
  }

  purchase(id: string): Purchase | undefined {
    return this.purchases.get(id);
  }

  grant(id: string): GrantTerms | undefined {
    return this.grants.get(id);
  }

  holdPlacedBy(id: string): string | undefined {
    return this.holdOwners.get(id);
  }

  /** The earlier top-ups with this one's invoice or payment. */
  topupsLike(command: TopUp): EventOf<'topup'>[] {
    return paymentsOf(command).flatMap((payment) => this.payments.get(payment) ?? []);
  }

  answered({ idempotency_space, idempotency_key }: Origin): Answered | undefined {
    if (idempotency_key === undefined || this.answers.isEmpty) return undefined;
    return this.answers.get(`${idempotency_space} ${idempotency_key}`);
  }

  notePayment(event: EventOf<'topup'>): void {
    for (const payment of paymentsOf(event.data)) this.payments.set(payment, event);
  }

  noteAnswer({ idempotency_space, idempotency_key, fingerprint }: Omit<Origin, 'actor'>, event: LedgerEvent): void {
    if (idempotency_key !== undefined)
      this.answers.set(`${idempotency_space} ${idempotency_key}`, { fingerprint, event });
  }

  /** Keeps what was looked up true for the commands that follow an event. The account has not moved past the event yet. */
  note(event: LedgerEvent): void {
    this.noteAnswer(event.data, event);
    if (event.type === 'consume') return;

    if (event.type === 'topup') this.notePayment(event);
    if (event.type === 'grant_changed') this.grants.set(event.data.grant.id, event.data.grant);
    if (event.type === 'debt_repaid' || event.type === 'adjustment') this.keepGrants(event.data.draws);
    this.consumptions.update((before) => consumptionAfter(before, event));
    this.purchases.update((before) => purchaseAfter(before, event));
  }

  /** A later command may undo these draws, by which time the grants may have run dry and left the account. */
  private keepGrants(draws: readonly Draw[]): void {
    for (const { grant_id } of draws) {
      const grant = this.account?.grants.find(({ id }) => id === grant_id);
      if (grant) this.grants.set(grant_id, termsOf(grant));
    }
  }
}

function paymentsOf(topup: TopUp | EventOf<'topup'>['data']): string[] {
  return PAYMENT_FIELDS.flatMap((field) => (topup[field] ? [`${field} ${topup.category} ${topup[field]}`] : []));
}
