import type { COMMAND_FIELDS } from '@app/domain';
import type { FieldError } from '../../../plumbing/errors/api-error';
import type { Declares } from '../../../plumbing/input/field';
import { Amount, Integer, Nested, OneOf, Time } from '../../../plumbing/input/fields';
import { PageQuery } from '../../../plumbing/input/page-query';
import type { CrossChecked } from '../../../plumbing/input/read';
import { Property } from '../../../plumbing/openapi/property';
import { Member, SpendRequest } from '../entries/entries.requests';
import { UsageRequest } from '../entries/usage-fields';
import { checkPricing, checkQuantities, CostRequest } from '../prices/pricing';

const STATUSES = ['open', 'captured', 'released', 'expired'] as const;

const ABOUT_SO_FAR = "What to charge if the hold lapses: an `amount`, a `cost`, or counts for the hold's price.";

export class SoFarRequest extends CostRequest implements CrossChecked {
  @Integer({ optional: true, description: 'Whole credits.' })
  amount?: number;

  crossCheck(): FieldError | undefined {
    const given = Object.keys(this);
    const alone = given.find((name) => name === 'amount' || name === 'cost');
    const other = given.find((name) => name !== alone);
    return alone && other ? { field: other, message: `may not be given with ${alone}` } : checkQuantities(this);
  }
}

export class HoldRequest
  extends UsageRequest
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

  @Nested(SoFarRequest, { optional: true, description: ABOUT_SO_FAR })
  so_far?: SoFarRequest;

  crossCheck(): FieldError | undefined {
    return checkPricing(this);
  }
}

export class HoldPatch implements Declares<HoldPatch, typeof COMMAND_FIELDS.change_hold> {
  @Nested(SoFarRequest, { optional: true, nullable: true, description: `${ABOUT_SO_FAR} With null, nothing.` })
  so_far?: SoFarRequest | null;

  @Amount({ optional: true, description: 'The credits to reserve in all. It may not fall.' })
  amount?: number;

  @Time({ optional: true, description: "In the future, and within 30 days of the hold's creation." })
  expires_at?: string;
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

export class SoFar {
  @Property('integer', "Whole credits, if that was given, or a cost was cut to the hold's amount.", { nullable: true })
  amount!: number | null;
  @Property('text', 'Otherwise the exact cost.', { nullable: true }) cost!: string | null;
}

export class Hold {
  @Property('uuid', 'Names it in a capture or a release.') id!: string;
  @Property('uuid', 'The account.') account_id!: string;
  @Property('uuid', 'The member who spends.', { nullable: true }) member_id!: string | null;
  @Property('integer', 'The credits reserved.') amount!: number;
  @Property({ enum: STATUSES }, 'Only an open hold can be captured or released.') status!: string;
  @Property(SoFar, 'What is charged if it lapses.', { nullable: true }) so_far!: SoFar | null;
  @Property('uuid', 'The entry that captured it.', { nullable: true }) entry_id!: string | null;
  @Property('time', 'When it lapses, if it is still open.') expires_at!: string;
  @Property('time', 'When it was placed.') created_at!: string;
}
