import type { Account } from './account';
import type { Notes } from './commands';
import type { Context, Facts } from './context';
import type { Credits } from './credits';
import {
  type EntryDetails,
  type EntryType,
  EVENT_SCHEMA,
  type LedgerEvent,
  type Origin,
  type OtherDetails,
  SYSTEM,
} from './events';
import { evolve } from './evolve';
import { postingsFor, type SystemAccount } from './postings';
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
    public account: Account,
    private readonly context: Context,
    private readonly dueAt?: Instant,
  ) {}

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
      data: Object.assign(data, origin, { schema: EVENT_SCHEMA, due_at: this.dueAt }),
    } as LedgerEvent;
    this.account = evolve(this.account, event);
    this.steps.push({ event, account: this.account });
    return event;
  }
}
