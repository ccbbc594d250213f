import type { Account } from './account';
import type { Notes } from './commands';
import type { Context, Facts } from './context';
import type { Credits } from './credits';
import {
  type EntryDetails,
  type EntryType,
  type LedgerEvent,
  type Origin,
  type OtherDetails,
  type Return,
  SYSTEM,
} from './events';
import { evolve } from './evolve';
import { type Draw, type GrantTerms, termsOf } from './grants';
import { postingsFor, type SystemAccount } from './postings';
import { schemaOf } from './schema';
import type { Instant } from './time';

/** An event, with the account as it leaves it. */
export interface Step {
  readonly event: LedgerEvent;
  readonly account: Account;
}

export const BY_SYSTEM: Origin = { actor: SYSTEM };

/** The events of one decision so far. Each rule sees what the one before it did, and a refusal drops them all. */
export class Draft {
  readonly steps: Step[] = [];

  constructor(
    private readonly start: Account,
    private readonly context: Context,
    private readonly dueAt?: Instant,
  ) {}

  /** As the steps so far leave it. */
  get account(): Account {
    return this.steps.at(-1)?.account ?? this.start;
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
    for (const { grants } of [this.start, ...this.steps.map((step) => step.account)].reverse()) {
      const grant = grants.find((live) => live.id === id);
      if (grant) return termsOf(grant);
    }
    return this.facts.grant(id);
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
  ): LedgerEvent {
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
  record<T extends keyof OtherDetails>(type: T, details: OtherDetails[T], origin: Origin): LedgerEvent {
    return this.add(type, { ...details }, origin);
  }

  private add(type: LedgerEvent['type'], data: object, origin: Origin): LedgerEvent {
    const event = {
      account_id: this.account.id,
      version: this.account.version + 1,
      id: this.context.newId(),
      type,
      recorded_at: this.context.now,
      data: Object.assign(data, origin, { schema: 0, due_at: this.dueAt }),
    } as LedgerEvent;
    this.steps.push({ event: stamped(event), account: evolve(this.account, event) });
    return event;
  }
}

/** Gives a new event the schema that its content needs. */
export function stamped<E extends LedgerEvent>(event: E): E {
  Object.assign(event.data, { schema: schemaOf(event) });
  return event;
}
