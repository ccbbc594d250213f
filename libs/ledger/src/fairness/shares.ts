/** A bound key, as far as it competes with others. */
export interface Customer {
  readonly key: string;
  readonly account: string;
}

export interface ShareLimits {
  readonly key: number;
  /** For all the keys of one account, so that many keys give it no more. */
  readonly account: number;
  readonly all: number;
}

/** Counts what bound keys hold of something scarce. With each limit below the next, none can take all that is left. */
export class Shares {
  private readonly byKey = new Map<string, number>();
  private readonly byAccount = new Map<string, number>();
  private all = 0;

  constructor(private readonly limits: ShareLimits) {}

  /** Takes nothing, and says so, if that would pass a limit. */
  take(customer: Customer, amount: number): boolean {
    const fits =
      (this.byKey.get(customer.key) ?? 0) + amount <= this.limits.key &&
      (this.byAccount.get(customer.account) ?? 0) + amount <= this.limits.account &&
      this.all + amount <= this.limits.all;
    if (fits) this.add(customer, amount);
    return fits;
  }

  giveBack(customer: Customer, amount: number): void {
    this.add(customer, -amount);
  }

  private add({ key, account }: Customer, amount: number): void {
    addTo(this.byKey, key, amount);
    addTo(this.byAccount, account, amount);
    this.all += amount;
  }
}

function addTo(totals: Map<string, number>, name: string, amount: number): void {
  const total = (totals.get(name) ?? 0) + amount;
  if (total === 0) totals.delete(name);
  else totals.set(name, total);
}
