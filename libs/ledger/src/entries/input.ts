import {
  type Adjust,
  type Capture,
  type Consume,
  DEFAULT_PRIORITY,
  type EntryCommand,
  type Expire,
  type Refund,
  type TopUp,
} from '@app/domain';

/** A command as a request's body gives it, where an optional field may also be null. */
type Body<C> = { readonly [K in keyof C as Exclude<K, 'type'>]: undefined extends C[K] ? C[K] | null : C[K] };

type Defaulted = 'category' | 'priority';
export type TopupInput = Body<Omit<TopUp, Defaulted> & Partial<Pick<TopUp, Defaulted>>>;
/** `member` is a UUID or an external id. */
export type ConsumeInput = Body<Omit<Consume, 'member_id'> & { member?: string }>;
export type CaptureInput = Body<Omit<Capture, 'hold_id'>>;

export type EntryInput =
  | { readonly type: 'topup'; readonly body: TopupInput }
  | { readonly type: 'consume'; readonly body: ConsumeInput }
  | { readonly type: 'refund'; readonly body: Body<Refund> }
  | { readonly type: 'adjustment'; readonly body: Body<Adjust> }
  | { readonly type: 'expiry'; readonly body: Body<Expire> };

const NOTES = ['reason', 'metadata', 'occurred_at'];
const SPEND = [
  ...NOTES,
  'amount',
  'asset_id',
  'agent_id',
  'agent_name',
  'agent_type',
  'source',
  'provider',
  'model',
  'conversation_id',
  'description',
  'input_tokens',
  'cached_input_tokens',
  'output_tokens',
  'tool_call_count',
];

/** Nothing else of a body reaches the journal. */
const FIELDS = {
  topup: [...NOTES, 'amount', 'category', 'priority', 'expires_at', 'stripe_invoice_id'],
  consume: SPEND,
  refund: [...NOTES, 'amount', 'entry_id'],
  adjustment: [...NOTES, 'delta'],
  expiry: [...NOTES, 'amount', 'grant_id'],
  capture: SPEND,
};

const UUID_FIELDS = new Set(['asset_id', 'entry_id', 'grant_id']);

export function entryCommand({ type, body }: EntryInput, member_id: string | undefined): EntryCommand {
  const start = type === 'topup' ? { type, category: 'purchased', priority: DEFAULT_PRIORITY } : { type, member_id };
  return withFields(start, body, FIELDS[type]) as EntryCommand;
}

export function captureCommand(holdId: string, body: CaptureInput): Capture {
  return withFields({ type: 'capture', hold_id: holdId.toLowerCase() }, body, FIELDS.capture) as Capture;
}

/** Spells a command one way, so that requests which mean the same have the same fingerprint. */
function withFields(command: Record<string, unknown>, body: object, fields: readonly string[]): object {
  for (const field of fields) {
    const value = (body as Record<string, unknown>)[field];
    if (value == null || (field === 'metadata' && Object.keys(value).length === 0)) continue;
    command[field] = typeof value === 'string' && UUID_FIELDS.has(field) ? value.toLowerCase() : value;
  }
  return command;
}
