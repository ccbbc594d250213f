import { ENTRY_TYPES, entryOf, type EventOf, type EventType, isEntry, type LedgerEvent } from '@app/domain';
import { v5 as uuidv5 } from 'uuid';

export const MESSAGE_TYPES = [
  'entry.created',
  'balance.low',
  'balance.depleted',
  'account.replenished',
  'grant.used',
  'grant.expiring',
  'member.used',
] as const;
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

/** The events that are alerts, each with the fields that its message has besides the account's names. */
const ALERTS: { readonly [Type in EventType]?: { type: MessageType; fields: (keyof EventOf<Type>['data'])[] } } = {
  balance_low: { type: 'balance.low', fields: ['balance', 'threshold'] },
  balance_depleted: { type: 'balance.depleted', fields: ['balance'] },
  grant_used: { type: 'grant.used', fields: ['grant_id', 'name', 'category', 'percent', 'amount', 'remaining'] },
  grant_expiring: { type: 'grant.expiring', fields: ['grant_id', 'name', 'category', 'remaining', 'expires_at'] },
  member_used: { type: 'member.used', fields: ['member_id', 'percent', 'limit', 'used'] },
};

/** The messages that an event of the journal gives rise to. `category` is a top-up's. */
export function messageTypes(type: LedgerEvent['type'], category: string | null): MessageType[] {
  const alert = ALERTS[type];
  if (alert) return [alert.type];
  if (type === 'topup' && category === 'replenish') return ['entry.created', 'account.replenished'];
  return ENTRY_TYPES.some((entryType) => entryType === type) ? ['entry.created'] : [];
}

export function bodyOf(type: MessageType, event: LedgerEvent, external_id: string | null): string {
  return JSON.stringify({ type, timestamp: event.recorded_at, data: dataOf(event, external_id) });
}

function dataOf(event: LedgerEvent, external_id: string | null): object {
  if (isEntry(event)) return entryOf(event);
  const fields: string[] | undefined = ALERTS[event.type]?.fields;
  if (!fields) throw new Error(`No message is made of a ${event.type} event`);
  const data = event.data as object as Record<string, unknown>;
  return { account_id: event.account_id, external_id, ...Object.fromEntries(fields.map((name) => [name, data[name]])) };
}
