import type { MemberView } from '@app/ledger';
import { Flag, Integer, OneOf, Text } from '../../../plumbing/input/fields';
import { PageQuery } from '../../../plumbing/input/page-query';
import { Property } from '../../../plumbing/openapi/property';

/** A field left out keeps its value. */
export class MemberRequest {
  @Integer({
    optional: true,
    nullable: true,
    description: 'The cap in each period. 0 blocks; null means no cap.',
    example: 500,
  })
  monthly_limit?: number | null;

  @Flag({ optional: true, description: 'Whether allowance left at the end of a period is carried into the next.' })
  rollover_enabled?: boolean;

  @Integer({
    optional: true,
    nullable: true,
    description: 'The cap on a UTC day, or null for none. It applies at once.',
  })
  daily_limit?: number | null;

  @OneOf(['now', 'next_period'], {
    optional: true,
    description: "By default `now`, which also cancels a pending change. A new member's terms always apply now.",
  })
  effective?: 'now' | 'next_period';
}

export class MembersQuery extends PageQuery {
  @Text({ optional: true, description: 'Only this member: its UUID or `external_id`. Anyone else gives no rows.' })
  member?: string;
}

export class PendingAllocation {
  @Property('integer', 'The cap from then on.', { nullable: true }) monthly_limit!: number | null;
  @Property('flag', 'Whether allowance is carried from then on.') rollover_enabled!: boolean;
  @Property('time', "The next period's start.") effective_from!: string;
}

export class Member implements Record<keyof MemberView, unknown> {
  @Property('uuid', "The member's own account.") member_id!: string;
  @Property('integer', 'The cap in each period, or null for none.', { nullable: true }) monthly_limit!: number | null;
  @Property('flag', 'Whether unused allowance is carried into the next period.') rollover_enabled!: boolean;
  @Property('integer', 'The cap on a UTC day, or null for none.', { nullable: true }) daily_limit!: number | null;
  @Property('sum', 'Allowance carried into this period.') carried!: bigint;
  @Property('sum', 'Spent in this period, net of refunds.') used!: bigint;
  @Property('sum', 'Spent on this UTC day, net of refunds.') used_today!: bigint;
  @Property('integer', "Reserved by the member's open holds.") held!: number;
  @Property('sum', 'What the member may still spend, or null with no cap.', { nullable: true })
  allowance!: bigint | null;
  @Property(PendingAllocation, 'The allocation that starts with the next period.', { nullable: true })
  pending!: PendingAllocation | null;
}
