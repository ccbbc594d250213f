import {
  type Adjust,
  type Capture,
  COMMAND_FIELDS,
  type Consume,
  DEFAULT_PRIORITY,
  type EntryCommand,
  type Expire,
  type Fields,
  type PlaceHold,
  type Refund,
  type TopUp,
} from '@app/domain';

/** A command as a request's body gives it, where an optional field may also be null. */
type Body<C> = { readonly [K in keyof C as Exclude<K, 'type'>]: undefined extends C[K] ? C[K] | null : C[K] };
/** `member` is a UUID or an external id. */
type ByMember<C> = Body<Omit<C, 'member_id'> & { member?: string }>;

type Defaulted = 'category' | 'priority';
export type TopupInput = Body<Omit<TopUp, Defaulted> & Partial<Pick<TopUp, Defaulted>>>;
export type ConsumeInput = ByMember<Consume>;
export type HoldInput = ByMember<PlaceHold>;
export type CaptureInput = Body<Omit<Capture, 'hold_id'>>;

export type EntryInput =
  | { readonly type: 'topup'; readonly body: TopupInput }
  | { readonly type: 'consume'; readonly body: ConsumeInput }
  | { readonly type: 'refund'; readonly body: Body<Refund> }
  | { readonly type: 'adjustment'; readonly body: Body<Adjust> }
  | { readonly type: 'expiry'; readonly body: Body<Expire> };

export function entryCommand({ type, body }: EntryInput, member_id: string | undefined): EntryCommand {
  const start = type === 'topup' ? { type, category: 'purchased', priority: DEFAULT_PRIORITY } : { type, member_id };
  return withFields(start, body, COMMAND_FIELDS[type]) as EntryCommand;
}

export function holdCommand(body: HoldInput, member_id: string | undefined): PlaceHold {
  return withFields({ type: 'hold', member_id }, body, COMMAND_FIELDS.hold) as PlaceHold;
}

export function captureCommand(holdId: string, body: CaptureInput): Capture {
  return withFields({ type: 'capture', hold_id: holdId.toLowerCase() }, body, COMMAND_FIELDS.capture) as Capture;
}

/**
 * Nothing but the command's own fields reaches the journal. It is spelled one way, so that requests which mean the same
 * have the same fingerprint: null, false and `{}` are all left out.
 */
function withFields(command: Record<string, unknown>, body: object, fields: Fields): object {
  for (const name in body) {
    const value = (body as Record<string, unknown>)[name];
    if (!Object.hasOwn(fields, name) || value == null || value === false) continue;
    if (typeof value === 'object' && Object.keys(value).length === 0) continue;
    command[name] = typeof value === 'string' && fields[name] === 'uuid' ? value.toLowerCase() : value;
  }
  return command;
}
