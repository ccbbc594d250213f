import { Amount, Integer, OneOf, Text, Time } from '../../../plumbing/input/fields';
import { PageQuery } from '../../../plumbing/input/page-query';
import { Property } from '../../../plumbing/openapi/property';
import { UsageRequest } from '../entries/entries.requests';

const STATUSES = ['open', 'captured', 'released', 'expired'] as const;

export class HoldRequest {
  @Amount({ description: 'The credits to reserve.', example: 500 })
  amount!: number;

  @Text({ optional: true, description: "The member who spends from an organization's pool: a UUID or `external_id`." })
  member?: string;

  @Time({ optional: true, description: 'When the hold lapses. By default in an hour; at most in 30 days.' })
  expires_at?: string;
}

export class CaptureRequest extends UsageRequest {
  @Integer({ optional: true, description: "The price. By default the hold's amount; less frees the rest." })
  amount?: number;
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
