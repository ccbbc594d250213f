import type { Account } from '../account';
import { isAllotted, isCycle } from '../allotments';
import { effectiveAt, type EventOf, type EventType, type LedgerEvent } from '../events';
import { GRANT_FIELDS, hasAny } from '../fields';
import { DEFAULT_PRIORITY, type GrantTerms, type Return } from '../grants';

/** All that there is to know about one type of event. */
export interface Effect<Event extends LedgerEvent> {
  /** The lowest schema that can say it, so that an older reader works until a later feature is used. */
  schema(data: Event['data']): number;
  /** What it does to the account, besides what every event and every entry does. */
  apply(account: Account, event: Event): Account;
  /** The member whose state it changes. */
  member?(data: Event['data']): string | undefined;
  /** The new terms of a grant that it changes, which need not have credits left. */
  grant?(data: Event['data']): GrantTerms;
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
  return credited(account, event, [{ grant, amount: grant.amount }]);
}

/** A grant that a plan gave has the plan's restriction as last read, also if it ran dry before that. */
export function credited(account: Account, event: LedgerEvent, returns: readonly Return[]): Account {
  const restricted = ({ grant, amount }: Return): Return =>
    isAllotted(grant.category)
      ? { grant: { ...grant, only_for: account.allotments?.only_for }, amount }
      : { grant, amount };
  const grants = account.grants.credited(account.allotments ? returns.map(restricted) : returns, effectiveAt(event));
  return { ...account, grants };
}

/** The schema that it takes to write a grant's terms. */
export function schemaOfGrant(grant: Pick<GrantTerms, 'category'>): number {
  return hasAny(grant, GRANT_FIELDS) || grant.category === 'subscription' || isCycle(grant.category) ? 3 : 1;
}

export function schemaOfReturns(returns: readonly Return[]): number {
  return returns.some(({ grant }) => schemaOfGrant(grant) === 3) ? 3 : 1;
}
