import { ENTRY_TYPES, entryOf, isEntry, type LedgerEvent } from '@app/domain';

export const MESSAGE_TYPES = ['entry.created', 'balance.low', 'balance.depleted', 'account.replenished'] as const;
export type MessageType = (typeof MESSAGE_TYPES)[number];

/** What is queued. The journal never changes, so every attempt can read the event there and send the same body. */
export interface Message {
  readonly type: MessageType;
  readonly account_id: string;
  readonly event_id: string;
}

/** The messages that an event of the journal gives rise to. `category` is a top-up's. */
export function messageTypes(type: LedgerEvent['type'], category: string | null): MessageType[] {
  if (type === 'balance_low') return ['balance.low'];
  if (type === 'balance_depleted') return ['balance.depleted'];
  if (type === 'topup' && category === 'replenish') return ['entry.created', 'account.replenished'];
  return ENTRY_TYPES.some((entryType) => entryType === type) ? ['entry.created'] : [];
}

export function bodyOf(type: MessageType, event: LedgerEvent): string {
  return JSON.stringify({ type, timestamp: event.recorded_at, data: dataOf(event) });
}

function dataOf(event: LedgerEvent): object {
  if (isEntry(event)) return entryOf(event);
  const { account_id, type, data } = event;
  if (type === 'balance_low') return { account_id, balance: data.balance, threshold: data.threshold };
  if (type === 'balance_depleted') return { account_id, balance: data.balance };
  throw new Error(`No message is made of a ${type} event`);
}
