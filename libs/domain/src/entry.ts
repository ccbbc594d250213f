import type { Usage } from './commands';
import type { Credits } from './credits';
import type { EntryEvent, EntryType, Movement } from './events';
import type { TopupCategory } from './grants';
import type { Instant } from './time';

type OrNull<T> = { readonly [K in keyof T]-?: Exclude<T[K], undefined> | null };

interface EntryOf<Type extends EntryType> extends Movement {
  readonly id: string;
  readonly account_id: string;
  readonly type: Type;
  readonly delta: Credits;
  readonly recorded_at: Instant;
  readonly actor: string;
  readonly idempotency_key: string | null;
  readonly reason: string | null;
  readonly metadata: Readonly<Record<string, string>>;
}

export interface TopupEntry extends EntryOf<'topup'> {
  readonly category: TopupCategory;
  readonly priority: number;
  readonly expires_at: Instant | null;
  readonly stripe_invoice_id: string | null;
}

export type ConsumeEntry = EntryOf<'consume'> & OrNull<Usage & { member_id: string; hold_id: string }>;
export type RefundEntry = EntryOf<'refund'> & { readonly entry_id: string | null };
export type AdjustmentEntry = EntryOf<'adjustment'>;
export type ExpiryEntry = EntryOf<'expiry'> & { readonly grant_id: string | null };
export type Entry = TopupEntry | ConsumeEntry | RefundEntry | AdjustmentEntry | ExpiryEntry;

/** An entry as the API shows it: the fields of its own command, null where not given, and none of the bookkeeping. */
export function entryOf(event: EntryEvent): Entry {
  switch (event.type) {
    case 'topup': {
      const { category, priority, expires_at = null, stripe_invoice_id = null } = event.data;
      return Object.assign(common(event), { category, priority, expires_at, stripe_invoice_id });
    }
    case 'consume':
      return Object.assign(common(event), {
        member_id: event.data.member_id ?? null,
        hold_id: event.data.hold_id ?? null,
        asset_id: event.data.asset_id ?? null,
        agent_id: event.data.agent_id ?? null,
        agent_name: event.data.agent_name ?? null,
        agent_type: event.data.agent_type ?? null,
        source: event.data.source ?? null,
        provider: event.data.provider ?? null,
        model: event.data.model ?? null,
        conversation_id: event.data.conversation_id ?? null,
        description: event.data.description ?? null,
        input_tokens: event.data.input_tokens ?? null,
        cached_input_tokens: event.data.cached_input_tokens ?? null,
        output_tokens: event.data.output_tokens ?? null,
        tool_call_count: event.data.tool_call_count ?? null,
      });
    case 'refund':
      return Object.assign(common(event), { entry_id: event.data.entry_id ?? null });
    case 'adjustment':
      return common(event);
    case 'expiry':
      return Object.assign(common(event), { grant_id: event.data.grant_id ?? null });
  }
}

function common<E extends EntryEvent>({ id, account_id, type, recorded_at, data }: E): EntryOf<E['type']> {
  return {
    id,
    account_id,
    sequence: data.sequence,
    type,
    delta: data.delta,
    balance_after: data.balance_after,
    postings: data.postings,
    occurred_at: data.occurred_at,
    recorded_at,
    actor: data.actor,
    idempotency_key: data.idempotency_key ?? null,
    reason: data.reason ?? null,
    metadata: data.metadata ?? {},
  };
}
