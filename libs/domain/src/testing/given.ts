import {
  type Accepted,
  type Account,
  type Command,
  type Context,
  decide,
  decideDue,
  decideOpening,
  evolve,
  evolveMember,
  type EventOf,
  type Facts,
  fundingOf,
  Fundings,
  type GrantTerms,
  isEntry,
  isRefusal,
  type LedgerEvent,
  type Member,
  memberChangedBy,
  memberIn,
  type Needs,
  needsOf,
  needsOfDue,
  NotLoaded,
  type OpenAccount,
  type PlanVersion,
  type Price,
  ROLLOVER_EVENTS,
  termsOf,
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
  accountLimit = 50_000;
  readonly prices = new Map<string, Price[]>();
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
    const { grants, holds, shortfalls } = this.account;
    const lists = { grants: grants.all(), holds: [...holds.all()], shortfalls: shortfalls.all() };
    expect({ ...this.account, ...lists }).toMatchObject(account);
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
    const context = this.context((facts) => needsOf(opening, undefined, facts));
    this.write(decideOpening('account', opening, context));
  }

  catchUp(): void {
    if (!this.account) this.open();
    for (;;) {
      const due = decideDue(
        this.account,
        this.context(() => needsOfDue(this.account, this.now)),
      );
      if (!due) return;
      this.write(due);
    }
  }

  /** A rule gets only the facts that it declares. */
  contextFor(command: Command, name?: string): Context {
    return this.context((facts) => needsOf(command, this.account, facts), name);
  }

  private carryOut({ as, ...command }: Command & { as?: string }): void {
    this.catchUp();
    const decision = decide(this.account, command, this.contextFor(command, as));
    if (isRefusal(decision)) this.refusal = decision;
    else this.write(decision);
  }

  private write({ events }: Accepted): void {
    for (const event of events) {
      // As stored, so that nothing can lean on what JSON drops.
      this.account = evolve(this.account, JSON.parse(JSON.stringify(event)));
      this.events.push(event);
      const { balance, debt } = this.account;
      const grants = this.account.grants.all();
      for (const grant of grants) this.grants.set(grant.id, termsOf(grant));
      if (event.type === 'grant_changed') this.grants.set(event.data.grant.id, event.data.grant);
      const id = memberChangedBy(event);
      if (id) this.members.set(id, evolveMember(this.members.get(id), event, this.account.period));

      expect(BigInt(balance)).toBe(grants.reduce((sum, grant) => sum + BigInt(grant.remaining), BigInt(-debt)));
    }
  }

  private context(needs: (facts: Facts) => Needs, name?: string): Context {
    const loaded = new Map<string, any>();
    const facts: Facts = {
      peek: (kind, key) => loaded.get(`${kind} ${key}`),
      get(kind, key) {
        if (!loaded.has(`${kind} ${key}`)) throw new NotLoaded(kind);
        return this.peek(kind, key);
      },
    };
    for (let known = -1; loaded.size > known;) {
      known = loaded.size;
      for (const [kind, keys] of Object.entries(needs(facts))) {
        for (const key of keys) if (key) loaded.set(`${kind} ${key}`, this.lookUp[kind as keyof Needs](key));
      }
    }
    let count = 0;
    const newId = () => (count++ === 0 && name) || `event-${++this.ids}`;
    return { now: this.now, origin: { actor: 'key' }, newId, facts, accountLimit: this.accountLimit };
  }

  private readonly lookUp = {
    plan: (code: string) => this.plans.get(code),
    price: (key: string) => {
      const [version, name] = key.split(':');
      return this.prices.get(name!)?.at(Number(version) - 1);
    },
    member: (id: string) => this.members.get(id),
    grant: (id: string) => this.grants.get(id),
    event: (id: string) => this.events.find((event) => event.id === id),
    payment: () => undefined,
    consumption: (id: string) => {
      const event = this.ofType('consume').find((one) => one.id === id);
      if (!event) return undefined;
      const refunds = this.ofType('refund').filter(({ data }) => data.entry_id === id);
      const fundings = this.ofType('debt_repaid', event.version).reduce(
        (before, { data }) => before.repaid(data),
        Fundings.NONE.with([fundingOf(event)]),
      );
      return { event, refunded: sum(refunds.map(({ data }) => data.delta)), funding: fundings.get(event.version) };
    },
    purchase: (id: string) => {
      const event = this.ofType('topup').find((one) => one.id === id);
      if (!event) return undefined;
      const lost = this.ofType('expiry').flatMap(({ data }) => data.draws.filter(({ grant_id }) => grant_id === id));
      const reversals = this.ofType('adjustment').filter(({ data }) => data.entry_id === id);
      const later = this.events.slice(event.version).filter(({ type }) => ROLLOVER_EVENTS.includes(type));
      return {
        event,
        expired: sum(lost.map(({ amount }) => amount)),
        reversed: sum(reversals.map(({ data }) => -data.delta)),
        later: event.data.category === 'plan' ? later : undefined,
      };
    },
  };

  private ofType<T extends LedgerEvent['type']>(type: T, after = 0): EventOf<T>[] {
    return this.events.slice(after).filter((event) => event.type === type) as EventOf<T>[];
  }
}

const sum = (amounts: number[]) => amounts.reduce((a, b) => a + b, 0);

export function given(...happenings: Happening[]): Story {
  return new Story().when(...happenings);
}
