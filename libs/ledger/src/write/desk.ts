import type {
  Account,
  Consumption,
  EventOf,
  Facts,
  GrantTerms,
  LedgerEvent,
  Member,
  Origin,
  PlanVersion,
  TopUp,
} from '@app/domain';
import type { Stream } from '@app/projections';
import type { Snapshot } from './account-cache';

export interface Answered {
  readonly fingerprint: string | undefined;
  readonly event: LedgerEvent;
}

export type Plans = Map<string, PlanVersion[]>;

/**
 * One locked account, with whatever its commands name laid out beside it. It keeps up with the events written in this
 * transaction, so a command sees the ones before it just as if each had been committed.
 */
export class Desk implements Stream, Facts {
  account: Account | undefined;
  hash: string | null;
  readonly members = new Map<string, Member>();
  readonly consumptions = new Map<string, Consumption>();
  readonly grants = new Map<string, GrantTerms>();
  readonly holdOwners = new Map<string, string>();
  private readonly invoices = new Map<string, EventOf<'topup'>>();
  private readonly answers = new Map<string, Answered>();

  constructor(
    private readonly plans: Plans,
    snapshot?: Snapshot,
  ) {
    this.account = snapshot?.account;
    this.hash = snapshot?.hash ?? null;
  }

  plan(code: string): readonly PlanVersion[] {
    return this.plans.get(code) ?? [];
  }

  member(id: string): Member | undefined {
    return this.members.get(id);
  }

  consumption(id: string): Consumption | undefined {
    return this.consumptions.get(id);
  }

  grant(id: string): GrantTerms | undefined {
    return this.grants.get(id);
  }

  holdPlacedBy(id: string): string | undefined {
    return this.holdOwners.get(id);
  }

  invoiceTopup({ category, stripe_invoice_id }: TopUp): EventOf<'topup'> | undefined {
    return stripe_invoice_id === undefined ? undefined : this.invoices.get(`${category} ${stripe_invoice_id}`);
  }

  answered({ idempotency_space, idempotency_key }: Origin): Answered | undefined {
    return idempotency_key === undefined ? undefined : this.answers.get(`${idempotency_space} ${idempotency_key}`);
  }

  noteInvoice(event: EventOf<'topup'>): void {
    const { category, stripe_invoice_id } = event.data;
    if (stripe_invoice_id !== undefined) this.invoices.set(`${category} ${stripe_invoice_id}`, event);
  }

  noteAnswer({ idempotency_space, idempotency_key, fingerprint }: Omit<Origin, 'actor'>, event: LedgerEvent): void {
    if (idempotency_key !== undefined)
      this.answers.set(`${idempotency_space} ${idempotency_key}`, { fingerprint, event });
  }

  /** Keeps what was looked up true after a new event. */
  note(event: LedgerEvent): void {
    this.noteAnswer(event.data, event);
    if (event.type === 'topup') this.noteInvoice(event);
    if (event.type !== 'refund' || event.data.entry_id === undefined) return;

    const original = this.consumptions.get(event.data.entry_id);
    if (original)
      this.consumptions.set(original.event.id, { ...original, refunded: original.refunded + event.data.delta });
  }
}
