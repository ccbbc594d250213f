import type { COMMAND_FIELDS } from '@app/domain';
import type { FieldError } from '../../../plumbing/errors/api-error';
import type { Declares } from '../../../plumbing/input/field';
import { Amount, Integer, OneOf, Time } from '../../../plumbing/input/fields';
import { PageQuery } from '../../../plumbing/input/page-query';
import type { CrossChecked } from '../../../plumbing/input/read';
import { Property } from '../../../plumbing/openapi/property';
import { Member, SpendRequest } from '../entries/entries.requests';
import { checkCountsArePriced, checkPricing, PricingRequest } from '../prices/pricing';

const STATUSES = ['open', 'captured', 'released', 'expired'] as const;

export class HoldRequest
  extends PricingRequest
  implements CrossChecked, Declares<HoldRequest, typeof COMMAND_FIELDS.hold>
{
  @Amount({
    optional: true,
    description: 'The credits to reserve. Or give a `cost` or a `price`, which reserve the cost rounded up.',
    example: 500,
  })
  amount?: number;

  @Member() member?: string;

  @Time({ optional: true, description: 'When the hold lapses. By default in an hour; at most in 30 days.' })
  expires_at?: string;

  crossCheck(): FieldError | undefined {
    return checkPricing(this) ?? checkCountsArePriced(this);
  }
}

export class CaptureRequest
  extends SpendRequest
  implements CrossChecked, Declares<CaptureRequest, typeof COMMAND_FIELDS.capture>
{
  @Integer({ optional: true, description: "The credits to charge. With no `amount`, `cost` or `price`, the hold's." })
  amount?: number;

  crossCheck(): FieldError | undefined {
    return checkPricing(this, true);
  }
}

export class HoldsQuery extends PageQuery {
  @OneOf(STATUSES, { optional: true, description: 'Only holds in this state.' })
  status?: (typeof STATUSES)[number];
}

export class Hold {
  @Property('uuid', 'Names it in a capture or a release.') id!: string;
  @Property('uuid', 'The account.') account_id!: string;
  @Property('uuid', 'The member who spends.', { nullable: true }) member_id!: string | null;
  @Property('integer', 'The credits reserved.') amount!: number;
  @Property({ enum: STATUSES }, 'Only an open hold can be captured or released.') status!: string;
  @Property('time', 'When it lapses, if it is still open.') expires_at!: string;
  @Property('time', 'When it was placed.') created_at!: string;
}
