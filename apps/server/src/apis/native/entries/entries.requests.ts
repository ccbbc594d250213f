import { COMMAND_FIELDS, ENTRY_TYPES, type EntryType } from '@app/domain';
import type { Scope } from '@app/keys';
import type { Type } from '@nestjs/common';
import type { ErrorCode, FieldError } from '../../../plumbing/errors/api-error';
import type { Declares } from '../../../plumbing/input/field';
import {
  Amount,
  Bound,
  Delta,
  Flag,
  Integer,
  MAX_PROSE,
  Nested,
  OneOf,
  Text,
  Time,
  Uuid,
} from '../../../plumbing/input/fields';
import { PageQuery } from '../../../plumbing/input/page-query';
import type { CrossChecked } from '../../../plumbing/input/read';
import { checkRange } from '../../../plumbing/input/time';
import { Money } from '../money';
import { OnlyFor } from '../only-for';
import { checkPricing } from '../prices/pricing';
import { OwnMetadata, UsageRequest } from './usage-fields';

type FieldsOf<Type extends keyof typeof COMMAND_FIELDS> = (typeof COMMAND_FIELDS)[Type];

/** A route that takes consumptions lets both in. Each consumption then needs the one that `scopeFor` names. */
export const CONSUMPTION_SCOPES: readonly Scope[] = ['credits:consume', 'credits:issue'];

/** The scope that an entry needs, sent alone or in a batch. History that was settled elsewhere is an issuer's word. */
export function scopeFor(type: EntryType, body: { readonly settled?: unknown } = {}): Scope {
  return type === 'consume' && body.settled !== true ? 'credits:consume' : 'credits:issue';
}

/** Why a consumption, a hold or a capture may be refused. */
export const SPEND_REFUSALS: readonly ErrorCode[] = [
  'insufficient_credits',
  'member_limit_reached',
  'daily_limit_reached',
  'not_a_member',
  'account_frozen',
  'account_closed',
  'unpriced',
  'balance_limit',
];

export const Member = (): PropertyDecorator =>
  Text({ optional: true, description: "The member who spends from an organization's pool: a UUID or `external_id`." });

const Occurrence = (): PropertyDecorator =>
  Time({ optional: true, description: 'Places the entry in reports. By default now; at most 5 minutes ahead.' });
const Reason = (): PropertyDecorator =>
  Text({ min: 0, max: MAX_PROSE, optional: true, description: 'Why the entry was made.' });

class Annotated {
  @OwnMetadata() metadata?: Record<string, string>;
  @Occurrence() occurred_at?: string;
}

class Explained extends Annotated {
  @Reason() reason?: string;
}

export class TopupRequest extends Explained implements Declares<TopupRequest, FieldsOf<'topup'>> {
  @Amount({ description: 'The credits to add.', example: 5000 })
  amount!: number;

  @OneOf(COMMAND_FIELDS.topup.category, { optional: true, description: 'By default `purchased`.' })
  category?: (typeof COMMAND_FIELDS.topup.category)[number];

  @Text({ optional: true, description: 'What the grant is called, such as "Pro, March".' })
  name?: string;

  @Time({ optional: true, description: 'When its credits can first be spent. By default at once.' })
  starts_at?: string;

  @OnlyFor('its credits') only_for?: string[];

  @Time({ optional: true, description: 'When what is left of the grant expires. By default never.' })
  expires_at?: string;

  @Integer({ max: 100, optional: true, description: 'Grants with a lower number are spent first. By default 50.' })
  priority?: number;

  @Text({ optional: true, description: 'The invoice paid. An invoice tops an account up once in each category.' })
  stripe_invoice_id?: string;

  @Text({
    optional: true,
    description: 'The payment, from any provider. It too tops an account up once in a category.',
  })
  payment_id?: string;

  @Nested(Money, { optional: true, description: 'What was paid for the credits, for the revenue report.' })
  paid?: Money;
}

/** What a consumption and a capture have in common. */
export class SpendRequest extends UsageRequest {
  @Reason() reason?: string;
  @Occurrence() occurred_at?: string;

  @Flag({
    optional: true,
    description:
      'For work that is already done: books it whatever the balance, a limit or the status. Not for a bound key.',
  })
  overdraw?: boolean;

  @Flag({ optional: true, description: 'The counts are an estimate, not what the provider reported.' })
  estimated?: boolean;

  @Integer({
    min: 1,
    optional: true,
    description: 'The version of the price, for usage that arrives late. Not for a bound key.',
  })
  price_version?: number;
}

export class ConsumptionRequest
  extends SpendRequest
  implements CrossChecked, Declares<ConsumptionRequest, FieldsOf<'consume'>>
{
  @Integer({
    optional: true,
    description: 'The credits to spend; 0 records a free call. Give exactly one of `amount`, `cost` and `price`.',
    example: 1800,
  })
  amount?: number;

  @Member() member?: string;

  @Flag({
    optional: true,
    description: 'History that was paid for elsewhere: it counts as usage and moves no credits. Needs `credits:issue`.',
  })
  settled?: boolean;

  crossCheck(): FieldError | undefined {
    const lacksAmount = this.settled && this.amount === undefined;
    return lacksAmount ? { field: 'amount', message: 'is required with settled' } : checkPricing(this);
  }
}

export class RefundRequest extends Explained implements CrossChecked, Declares<RefundRequest, FieldsOf<'refund'>> {
  @Uuid({ optional: true, description: 'The consumption to refund. Give this, `amount`, or both.' })
  entry_id?: string;

  @Amount({ optional: true, description: 'By default, all of the consumption that is not yet refunded.', example: 100 })
  amount?: number;

  crossCheck(): FieldError | undefined {
    return (this.entry_id ?? this.amount) ? undefined : { field: 'amount', message: 'or entry_id is required' };
  }
}

export class AdjustmentRequest
  extends Annotated
  implements CrossChecked, Declares<AdjustmentRequest, FieldsOf<'adjustment'>>
{
  @Delta({
    optional: true,
    description:
      'The credits to add, or if negative to take. A reversal takes all that is left, unless this says less.',
    example: -250,
  })
  delta?: number;

  @Uuid({ optional: true, description: 'The top-up to reverse, because its payment was taken back.' })
  entry_id?: string;

  @Text({ max: MAX_PROSE, description: 'Why the balance is corrected.', example: 'Granted twice' })
  reason!: string;

  crossCheck(): FieldError | undefined {
    return (this.entry_id ?? this.delta)
      ? undefined
      : { field: 'delta', message: 'is required, unless entry_id is given' };
  }
}

export class ExpiryRequest extends Explained implements CrossChecked, Declares<ExpiryRequest, FieldsOf<'expiry'>> {
  @Uuid({ optional: true, description: 'The grant to take from; else in burn order. Give this, `amount`, or both.' })
  grant_id?: string;

  @Amount({ optional: true, description: 'By default, all of the grant that is not held.', example: 100 })
  amount?: number;

  crossCheck(): FieldError | undefined {
    return (this.grant_id ?? this.amount) ? undefined : { field: 'amount', message: 'or grant_id is required' };
  }
}

/** A batch's items and an entry's description follow from this. */
export const ENTRY_REQUESTS = {
  topup: TopupRequest,
  consume: ConsumptionRequest,
  refund: RefundRequest,
  adjustment: AdjustmentRequest,
  expiry: ExpiryRequest,
} satisfies Record<EntryType, Type<object>>;

export class EntryQuery {
  @Flag({ default: false, description: 'Adds its `explanation`.' })
  explain!: boolean;
}

export class EntriesQuery extends PageQuery implements CrossChecked {
  @Flag({ default: false, description: 'Adds an `explanation` to each. A page then has at most 100.' })
  explain!: boolean;

  @OneOf(ENTRY_TYPES, { optional: true, description: 'Only entries of this type.' })
  type?: EntryType;

  @Text({ optional: true, description: 'Only the consumptions of this conversation.' })
  conversation_id?: string;

  @Text({
    optional: true,
    description: 'Only the entry that a command with this key made. A bound key finds only what bound keys sent.',
  })
  idempotency_key?: string;

  @OneOf(['occurred', 'effective'], {
    default: 'occurred',
    description: 'Whether `from` and `to` go by `occurred_at`, or by when an entry took effect, as a statement does.',
  })
  by!: 'occurred' | 'effective';

  @Bound('from', { optional: true, description: 'The earliest entry: a date or a time, inclusive.' })
  from?: string;

  @Bound('to', { optional: true, description: 'The latest entry: a date or a time, inclusive.' })
  to?: string;

  @OneOf(['desc', 'asc'], { default: 'desc', description: 'By `sequence`.' })
  order!: 'desc' | 'asc';

  crossCheck(): FieldError | undefined {
    return checkRange(this);
  }
}

export class TopupsQuery extends PageQuery {
  @Text({ description: 'The `payment_id` that the top-ups were given.' })
  payment_id!: string;
}

export class ConversationQuery extends PageQuery {
  @Text({ description: 'The `conversation_id` that the consumptions were given.' })
  conversation_id!: string;
}
