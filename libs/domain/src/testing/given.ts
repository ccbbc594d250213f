import {
  type Account,
  catchUp,
  type Command,
  type Consumption,
  consumptionAfter,
  type Context,
  decide,
  decideOpening,
  evolve,
  evolveMember,
  type EventOf,
  fundingOf,
  type GrantTerms,
  isEntry,
  isRefusal,
  type LedgerEvent,
  type Member,
  memberChangedBy,
  memberIn,
  type OpenAccount,
  type PlanVersion,
  type Price,
  type Purchase,
  purchaseAfter,
  type Step,
} from '..';

export const at = (time: string) => new Date(time.includes('T') ? `${time}Z` : time).toISOString();

/** A command, or something else that happens. `as` names the event that answers, for later commands to refer to. */
export type Happening = (Command & { as?: string }) | ((story: Story) => void);

/** One account in memory, from January 1, 2026. */
export class Story {
  now = at('2026-01-01');
  account!: Account;
  events: LedgerEvent[] = [];
  readonly plans = new Map<string, PlanVersion[]>();
  readonly prices = new Map<string, Price>();
  private readonly members = new Map<string, Member>();
  private readonly grants = new Map<string, GrantTerms>();
  private refusal: object | undefined;
  private since = 0;
  private ids = 0;

  when(...happenings: Happening[]): this {
    this.since = this.events.length;
    for (const happening of happenings) {
      expect(this.refusal).toBeUndefined();
      if (typeof happening === 'function') happening(this);
      else this.carryOut(happening);
    }
    return this;
  }

  /** Exactly these entries followed, and nothing was refused. */
  then(...entries: object[]): this {
    expect(this.refusal).toBeUndefined();
    expect(this.followed().filter(isEntry)).toMatchObject(entries);
    return this;
  }

  thenRefused(code: string, figures?: object): this {
    expect(this.refusal).toMatchObject({ code, ...figures });
    this.refusal = undefined;
    return this;
  }

  leaves(account: object): this {
    expect(this.refusal).toBeUndefined();
    expect(this.account).toMatchObject(account);
    return this;
  }

  followed(): LedgerEvent[] {
    return this.events.slice(this.since);
  }

  member(id: string): Member {
    return memberIn(this.account.period, this.members.get(id)!);
  }

  open(command: Partial<OpenAccount> = {}): void {
    const opening: OpenAccount = { type: 'open_account', kind: 'user', external_id: null, terms: {}, ...command };
    this.write(decideOpening('account', opening, this.context()).steps);
  }

  catchUp(): void {
    if (!this.account) this.open();
    for (const steps of catchUp(this.account, this.context())) this.write(steps);
  }

  private carryOut({ as, ...command }: Command & { as?: string }): void {
    this.catchUp();
    const decision = decide(this.account, command, this.context(as));
    if (isRefusal(decision)) this.refusal = decision;
    else this.write(decision.steps);
  }

  private write(steps: readonly Step[]): void {
    for (const { event } of steps) {
      // As stored, so that nothing can lean on what JSON drops.
      this.account = evolve(this.account, JSON.parse(JSON.stringify(event)));
      this.events.push(event);
      for (const { remaining, held, ...terms } of this.account.grants) this.grants.set(terms.id, terms);
      if (event.type === 'grant_changed') this.grants.set(event.data.grant.id, event.data.grant);
      const id = memberChangedBy(event);
      if (id) this.members.set(id, evolveMember(this.members.get(id), event, this.account.period));

      const { balance, debt, grants } = this.account;
      expect(BigInt(balance)).toBe(grants.reduce((sum, grant) => sum + BigInt(grant.remaining), BigInt(-debt)));
    }
  }

  context(name?: string): Context {
    let count = 0;
    const find = <T extends LedgerEvent['type']>(type: T, id: string) =>
      this.events.find((event) => event.type === type && event.id === id) as EventOf<T> | undefined;
    return {
      now: this.now,
      origin: { actor: 'key' },
      newId: () => (count++ === 0 && name) || `event-${++this.ids}`,
      facts: {
        plan: (code) => this.plans.get(code) ?? [],
        price: (name) => this.prices.get(name),
        member: (id) => this.members.get(id),
        grant: (id) => this.grants.get(id),
        holdPlacedBy: (id) => find('hold_placed', id)?.data.actor,
        consumption: (id) => {
          const event = find('consume', id);
          const start = event && { event, refunded: 0, funding: fundingOf(event) };
          return start && this.events.slice(event.version).reduce<Consumption>(consumptionAfter, start);
        },
        purchase: (id) => {
          const event = find('topup', id);
          return event && this.events.reduce<Purchase>(purchaseAfter, { event, expired: 0, reversed: 0 });
        },
      },
    };
  }
}

export function given(...happenings: Happening[]): Story {
  return new Story().when(...happenings);
}
