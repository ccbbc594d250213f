import type { Account } from '../account';
import { effectiveAt, type EventOf, type EventType, type LedgerEvent } from '../events';
import { DEFAULT_PRIORITY, type GrantTerms } from '../grants';

/** All that there is to know about one type of event. */
export interface Effect<Event extends LedgerEvent> {
  /** The lowest schema that can say it, so that an older reader works until a later feature is used. */
  schema(data: Event['data']): number;
  /** What it does to the account, besides what every event and every entry does. */
  apply(account: Account, event: Event): Account;
  /** The member whose state it changes. */
  member?(data: Event['data']): string | undefined;
}

export type Effects<Types extends EventType> = { readonly [Type in Types]: Effect<EventOf<Type>> };

export const unchanged = (account: Account): Account => account;

/** Opens a grant with the event's id, unless it would be empty. */
export function withGrant(
  account: Account,
  event: LedgerEvent,
  given: Pick<GrantTerms, 'category' | 'amount'> & Partial<GrantTerms>,
): Account {
  const defaults = { priority: DEFAULT_PRIORITY, expires_at: null, created_at: effectiveAt(event), paid: null };
  const grant: GrantTerms = { id: event.id, version: event.version, ...defaults, ...given };
  return { ...account, grants: account.grants.credited([{ grant, amount: grant.amount }]) };
}
