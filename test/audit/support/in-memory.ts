import {
  type Account,
  type Context,
  evolve,
  evolveMember,
  fundingOf,
  Fundings,
  memberChangedBy,
  ROLLOVER_EVENTS,
  termsOf,
} from '@app/domain';

const total = (amounts: number[]) => amounts.reduce((a, b) => a + b, 0);

/** One account for the ledger's own rules to decide on, with no database. */
export class InMemory {
  account: Account | undefined;
  readonly events: any[] = [];
  private readonly members = new Map();
  private readonly grants = new Map();

  write(events: readonly any[]): void {
    for (const event of JSON.parse(JSON.stringify(events))) {
      const account = (this.account = evolve(this.account, event));
      this.events.push(event);
      for (const grant of account.grants.all()) this.grants.set(grant.id, termsOf(grant));
      if (event.type === 'grant_changed') this.grants.set(event.data.grant.id, event.data.grant);
      const member = memberChangedBy(event);
      if (member) this.members.set(member, evolveMember(this.members.get(member), event, account.period));
    }
  }

  /** `log` is the changes that have been made so far. */
  context(log: any[], given: Pick<Context, 'now' | 'origin' | 'newId'>): Context {
    const logged = (type: string, name: string) =>
      log.filter((one) => one.type === type && (one.data.code ?? one.data.name) === name);
    const lookUp: Record<string, (key: string) => any> = {
      plan: (code) => logged('plan_set', code).map(({ data, recorded_at }) => ({ ...data, changed_at: recorded_at })),
      price: (key) => logged('price_set', key.slice(key.indexOf(':') + 1)).at((parseInt(key) || 0) - 1)?.data,
      member: (id) => this.members.get(id),
      grant: (id) => this.grants.get(id),
      event: (id) => this.events.find((event) => event.id === id),
      consumption: (id) => this.consumption(id),
      purchase: (id) => this.purchase(id),
    };
    const get = (kind: string, key: string) => lookUp[kind]?.(key);
    return { ...given, facts: { get, peek: get }, accountLimit: Infinity };
  }

  ofType(type: string, after = 0): any[] {
    return this.events.slice(after).filter((event) => event.type === type);
  }

  private consumption(id: string) {
    const event = this.ofType('consume').find((one) => one.id === id);
    if (!event) return undefined;
    const refunds = this.ofType('refund').filter(({ data }) => data.entry_id === id);
    const funding = this.ofType('debt_repaid', event.version)
      .reduce((before, { data }) => before.repaid(data), Fundings.NONE.with([fundingOf(event)]))
      .get(event.version);
    return { event, refunded: total(refunds.map(({ data }) => data.delta)), funding };
  }

  private purchase(id: string) {
    const event = this.ofType('topup').find((one) => one.id === id);
    if (!event) return undefined;
    const lost = this.ofType('expiry').flatMap(({ data }) => data.draws.filter((draw: any) => draw.grant_id === id));
    const reversals = this.ofType('adjustment').filter(({ data }) => data.entry_id === id);
    const later = this.events.slice(event.version).filter(({ type }) => ROLLOVER_EVENTS.includes(type));
    return {
      event,
      expired: total(lost.map(({ amount }) => amount)),
      reversed: total(reversals.map(({ data }) => -data.delta)),
      later: event.data.category === 'plan' ? later : undefined,
    };
  }
}
