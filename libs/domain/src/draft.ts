import type { Account } from './account';
import type { Context } from './context';
import type { Credits } from './credits';
import {
  type EntryDetails,
  type EntryType,
  type EventOf,
  type EventType,
  type LedgerEvent,
  type Origin,
  type OtherDetails,
  SYSTEM,
} from './events';
import { evolve, memberChangedBy, stamped } from './evolve';
import type { Facts, Needs } from './facts';
import type { Notes } from './fields';
import { type Draw, type Grant, type GrantTerms, type Return, termsOf } from './grants';
import type { LiveGrants } from './live-grants';
import { evolveMember, type Member } from './members';
import { postingsFor, type SystemAccount } from './postings';
import type { Refusal } from './refusal';
import type { Instant } from './time';

export const BY_SYSTEM: Origin = { actor: SYSTEM };

/** All that there is to know about one type of command. */
export interface Rule<Command, Answer extends LedgerEvent | undefined> {
  /** What must be loaded first. It is asked again while that brings up more, so one fact may lead to another. */
  needs(command: Command, account: Account, facts: Facts): Needs;
  /** Adds its events to the draft, and returns the one that answers the command. One that changes nothing has none. */
  decide(draft: Draft, command: Command): Answer | Refusal;
}

/** The events of one decision so far. Each rule sees what the one before it did, and a refusal drops them all. */
export class Draft {
  readonly events: LedgerEvent[] = [];
  /** As the events so far leave it. */
  account: Account;
  /** The grants as they were when freed credits were last sent on their way. */
  routed: LiveGrants;
  private members: Map<string, Member> | undefined;
  private opened: Map<string, Grant> | undefined;

  constructor(
    readonly start: Account,
    readonly context: Context,
    private readonly dueAt?: Instant,
  ) {
    this.account = start;
    this.routed = start.grants;
  }

  /** The moment being decided: now for a command, the due time for what time brings about. */
  get moment(): Instant {
    return this.dueAt ?? this.context.now;
  }

  get facts(): Facts {
    return this.context.facts;
  }

  get caller(): Origin {
    return this.context.origin;
  }

  /** Any grant of the account, also one that has run dry, in this decision or before it. */
  grant(id: string): GrantTerms | undefined {
    const grant = this.account.grants.get(id) ?? this.start.grants.get(id) ?? this.opened?.get(id);
    return grant ? termsOf(grant) : this.facts.get('grant', id);
  }

  /** As the events so far leave it. Also one who has left. */
  member(id: string): Member | undefined {
    return this.members?.get(id) ?? this.facts.get('member', id);
  }

  /** The draws, as credits on their way back. */
  returnsOf(draws: readonly Draw[]): Return[] {
    return draws.map(({ grant_id, amount }) => {
      const grant = this.grant(grant_id);
      if (!grant) throw new Error(`Grant ${grant_id} of account ${this.account.id} is missing`);
      return { grant, amount };
    });
  }

  /** Adds an entry that moves `delta` between the wallet and one of the ledger's own accounts. */
  post<T extends EntryType>(
    type: T,
    other: SystemAccount,
    delta: Credits,
    details: EntryDetails[T] & Notes,
    origin: Origin,
  ): EventOf<T> {
    const movement = {
      sequence: this.account.sequence + 1,
      delta: delta + 0, // a free call would otherwise be −0
      balance_after: this.account.balance + delta,
      postings: postingsFor(this.account.id, other, delta),
      occurred_at: details.occurred_at ?? this.moment,
    };
    return this.add(type, Object.assign(movement, details, { occurred_at: movement.occurred_at }), origin);
  }

  /** Adds an event that is not an entry. */
  record<T extends keyof OtherDetails>(type: T, details: OtherDetails[T], origin: Origin): EventOf<T> {
    return this.add(type, { ...details }, origin);
  }

  private add<T extends EventType>(type: T, data: object, origin: Origin): EventOf<T> {
    const event = stamped({
      account_id: this.account.id,
      version: this.account.version + 1,
      id: this.context.newId(),
      type,
      recorded_at: this.context.now,
      data: Object.assign(data, origin, { schema: 0, due_at: this.dueAt }),
    } as EventOf<T>);
    this.events.push(event);
    this.account = evolve(this.account, event);

    const member = memberChangedBy(event);
    if (member) (this.members ??= new Map()).set(member, evolveMember(this.member(member), event, this.account.period));
    const opened = this.account.grants.get(event.id);
    if (opened) (this.opened ??= new Map()).set(opened.id, opened);
    return event;
  }
}
