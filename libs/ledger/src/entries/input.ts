import { COMMAND_FIELDS, type CommandOfType, DEFAULT_PRIORITY, type EntryType, type Fields } from '@app/domain';

/** A command as a request's body gives it, where an optional field may also be null. */
type Body<C> = { readonly [K in keyof C as Exclude<K, 'type'>]: undefined extends C[K] ? C[K] | null : C[K] };
/** `member` is a UUID or an external id. */
type ByMember<C> = Body<Omit<C, 'member_id'> & { member?: string }>;

type Defaulted = 'category' | 'priority';
type TopUp = CommandOfType<'topup'>;
export type TopupInput = Body<Omit<TopUp, Defaulted> & Partial<Pick<TopUp, Defaulted>>>;
export type ConsumeInput = ByMember<CommandOfType<'consume'>>;

export type EntryInput =
  | { readonly type: 'topup'; readonly body: TopupInput }
  | { readonly type: 'consume'; readonly body: ConsumeInput }
  | { readonly type: 'refund'; readonly body: Body<CommandOfType<'refund'>> }
  | { readonly type: 'adjustment'; readonly body: Body<CommandOfType<'adjustment'>> }
  | { readonly type: 'expiry'; readonly body: Body<CommandOfType<'expiry'>> };

export function entryCommand({ type, body }: EntryInput): CommandOfType<EntryType> {
  return commandOf(type, body, type === 'topup' ? { category: 'purchased', priority: DEFAULT_PRIORITY } : undefined);
}

/** The command that a request's body stands for. `given` is what the path says, or what the body may leave out. */
export function commandOf<Type extends keyof typeof COMMAND_FIELDS>(
  type: Type,
  body: object,
  given?: Partial<CommandOfType<Type>>,
): CommandOfType<Type> {
  const command: Record<string, unknown> = { type, ...given };
  if (type === 'consume' || type === 'hold') command.member_id = (body as { member?: string }).member ?? undefined;
  return withFields(command, body, COMMAND_FIELDS[type]) as CommandOfType<Type>;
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
