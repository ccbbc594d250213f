import type { FieldError } from '../../../plumbing/errors/api-error';
import { Flag, Integer, Text } from '../../../plumbing/input/fields';
import type { CrossChecked } from '../../../plumbing/input/read';
import { Property } from '../../../plumbing/openapi/property';
import { OnlyFor } from '../only-for';

const ABOUT = {
  monthly: 'The credits given at the start of each period.',
  daily: 'The credits that an account is topped up to at 00:00 UTC.',
  weekly: 'The credits that an account is topped up to at 00:00 UTC on Monday.',
};

export class PlanRequest implements CrossChecked {
  @Integer({
    optional: true,
    description: `${ABOUT.monthly} Give at least one of the three allotments.`,
    example: 1000,
  })
  monthly_credits?: number;

  @Integer({ optional: true, description: ABOUT.daily })
  daily_credits?: number;

  @Integer({ optional: true, description: ABOUT.weekly })
  weekly_credits?: number;

  @OnlyFor("the plan's credits") only_for?: string[];

  @Text({ min: 0, optional: true, description: 'Its display name.' })
  name?: string;

  @Flag({ optional: true, description: 'Whether it counts as a paid plan. By default false.' })
  is_pro?: boolean;

  @Integer({ optional: true, description: 'The most unused plan credits that carry into a new period. By default 0.' })
  rollover_limit?: number;

  crossCheck(): FieldError | undefined {
    if ((this.monthly_credits ?? this.daily_credits ?? this.weekly_credits) !== undefined) return undefined;
    return { field: 'monthly_credits', message: 'is required, unless there are daily_credits or weekly_credits' };
  }
}

export class Plan {
  @Property('text', 'The name by which accounts are put on it.') code!: string;
  @Property('integer', 'Counts its versions from 1.') version!: number;
  @Property('text', 'Its display name.', { nullable: true }) name!: string | null;
  @Property('integer', ABOUT.monthly) monthly_credits!: number;
  @Property('integer', ABOUT.daily) daily_credits!: number;
  @Property('integer', ABOUT.weekly) weekly_credits!: number;
  @Property('names', 'The only prices, or else models, that its credits pay for.', { nullable: true })
  only_for!: string[] | null;
  @Property('flag', 'Whether it counts as a paid plan.') is_pro!: boolean;
  @Property('integer', 'The most unused plan credits that carry into a new period.') rollover_limit!: number;
}
