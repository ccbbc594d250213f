import {
  type Account,
  type Consumption,
  type FactKind,
  type Facts,
  type FactTypes,
  Fundings,
  grantChangedBy,
  type LedgerEvent,
  NotLoaded,
  paymentsOf,
  type Purchase,
  type QueuedFunding,
  ROLLOVER_EVENTS,
  termsOf,
} from '@app/domain';

/** These belong to no account, so all of a transaction's share them. */
const CATALOGUE: readonly FactKind[] = ['plan', 'price'];

/** The facts that a transaction has loaded for one account, kept true as events are appended. */
export class KnownFacts implements Facts {
  private readonly known: { [Kind in FactKind]?: Map<string, FactTypes[Kind] | undefined> } = {};
  private fundings = Fundings.NONE;

  constructor(private readonly catalogue?: KnownFacts) {}

  has(kind: FactKind, key: string): boolean {
    return this.of(kind).has(key);
  }

  get<Kind extends FactKind>(kind: Kind, key: string): FactTypes[Kind] | undefined {
    if (!this.has(kind, key)) throw new NotLoaded(kind);
    return this.peek(kind, key);
  }

  peek<Kind extends FactKind>(kind: Kind, key: string): FactTypes[Kind] | undefined {
    const fact = this.of(kind).get(key);
    if (kind !== 'consumption' || !fact) return fact;
    const { event, refunded } = fact as Consumption;
    return { event, refunded, funding: this.fundings.get(event.version) } as FactTypes[Kind];
  }

  /** Undefined says that there is no such thing. Consumptions are set oldest first, before any event is appended. */
  set<Kind extends FactKind>(kind: Kind, key: string, fact: FactTypes[Kind] | undefined): void {
    this.of(kind).set(key, fact);
    if (kind === 'consumption' && fact)
      this.fundings = this.fundings.with([(fact as Consumption<QueuedFunding>).funding]);
  }

  /** @param before the account, which has not moved past the event yet */
  note(event: LedgerEvent, before: Account | undefined): void {
    if (event.type === 'consume') return;
    this.set('event', event.id, event);
    if (event.type === 'topup') for (const payment of paymentsOf(event.data)) this.set('payment', payment, event);
    const changed = grantChangedBy(event);
    if (changed) this.set('grant', changed.id, changed);
    if (event.type === 'debt_repaid') this.fundings = this.fundings.repaid(event.data);

    if (event.type === 'debt_repaid' || event.type === 'adjustment') {
      // A later command may undo these draws, by which time the grants may have run dry and left the account.
      for (const { grant_id } of event.data.draws) {
        const grant = before?.grants.get(grant_id);
        if (grant) this.set('grant', grant_id, termsOf(grant));
      }
    }
    if (event.type === 'refund' && event.data.entry_id !== undefined) {
      const { entry_id, delta } = event.data;
      this.update('consumption', entry_id, (was) => ({ ...was, refunded: was.refunded + delta }));
    }
    if (ROLLOVER_EVENTS.includes(event.type)) this.notePurchases(event);
  }

  private notePurchases(event: LedgerEvent): void {
    if (event.type === 'adjustment' && event.data.entry_id !== undefined) {
      const { entry_id, delta } = event.data;
      this.update('purchase', entry_id, (was) => ({ ...was, reversed: was.reversed - delta }));
    }
    for (const { grant_id, amount } of event.type === 'expiry' ? event.data.draws : []) {
      this.update('purchase', grant_id, (was) => ({ ...was, expired: was.expired + amount }));
    }
    const withEvent = (was: Purchase): Purchase => ({ ...was, later: was.later?.concat(event) });
    for (const [id, purchase] of this.of('purchase')) if (purchase?.later) this.update('purchase', id, withEvent);
  }

  private update<Kind extends FactKind>(
    kind: Kind,
    key: string,
    change: (was: FactTypes[Kind]) => FactTypes[Kind],
  ): void {
    const was = this.of(kind).get(key);
    if (was) this.of(kind).set(key, change(was));
  }

  private of<Kind extends FactKind>(kind: Kind): Map<string, FactTypes[Kind] | undefined> {
    if (this.catalogue && CATALOGUE.includes(kind)) return this.catalogue.of(kind);
    const known: { [Same in Kind]?: Map<string, FactTypes[Same] | undefined> } = this.known;
    return (known[kind] ??= new Map<string, FactTypes[Kind] | undefined>());
  }
}
