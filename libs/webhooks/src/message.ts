import { ENTRY_TYPES, entryOf, isEntry, type LedgerEvent } from '@app/domain';
import { v5 as uuidv5 } from 'uuid';

export const MESSAGE_TYPES = ['entry.created', 'balance.low', 'balance.depleted', 'account.replenished'] as const;
export type MessageType = (typeof MESSAGE_TYPES)[number];

/** What is queued. The journal never changes, so every attempt can read the event there and send the same body. */
export interface Message {
  /** The `webhook-id` header. */
  readonly id: string;
  readonly type: MessageType;
  readonly account_id: string;
  readonly event_id: string;
}

/** Never change this, or how ids are made from it: receivers tell repeats by them. */
const MESSAGE_IDS = 'b7f1c0de-5a3e-4c19-8d62-0e9a47d3f285';

/** The id depends on nothing but the event and the type, so a receiver behind two webhooks knows a repeat. */
export function messageOf(type: MessageType, account_id: string, event_id: string): Message {
  return { id: uuidv5(`${account_id} ${event_id} ${type}`, MESSAGE_IDS), type, account_id, event_id };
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
