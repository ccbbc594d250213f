import type { LedgerEvent } from '@app/domain';
import { ADMIN, type LoggedKey } from '../changes/change-log';
import { shown } from '../fault';
import type { Book, Sources } from './book';
import { breach } from './breach';

/** What a caller asked for was asked by a key that may. It is checked against the book as the event found it. */
export function checkCaller(book: Book, { log }: Sources, event: LedgerEvent, needed: readonly string[]): void {
  const { actor } = event.data;
  if (actor === 'system') breach('its actor is system, but nothing in the books called for it');
  if (!log || actor === ADMIN) return;

  const key = log.keys.get(actor);
  if (!key) {
    breach(
      `its actor ${shown(actor)} is no key in the change log (an export of that must be made after the journal's)`,
    );
  }
  if (!key.scopes.some((scope) => scope === 'admin' || needed.includes(scope))) {
    breach(`its actor, the key ${actor}, lacks the scope ${needed.join(' or ')}`);
  }
  const overreach = key.account_id === null ? undefined : overreachOf(book, key, event);
  if (overreach) breach(`its actor, the bound key ${actor}, ${overreach}`);
}

function overreachOf(book: Book, key: LoggedKey, { account_id, type, data }: LedgerEvent): string | undefined {
  if (key.account_id !== account_id) return 'does not reach this account';
  if (type === 'consume' && data.overdraw) return 'may not overdraw';
  if (type === 'consume' && data.version_fixed) return "may not name a price's version";
  if ((type === 'consume' || type === 'hold_placed') && key.member_id !== null && data.member_id !== key.member_id) {
    return 'spends only for its own member';
  }
  const isOnHold = type === 'hold_released' || type === 'hold_changed';
  const id = isOnHold ? data.hold.id : type === 'consume' ? data.hold_id : undefined;
  const hold = id === undefined ? undefined : book.holds.get(id);
  return hold && hold.placed_by !== data.actor ? 'changes and closes only the holds that it opened' : undefined;
}
