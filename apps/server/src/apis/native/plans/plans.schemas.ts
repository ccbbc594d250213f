import { Flag, Integer, Text } from '../../../plumbing/input/fields';
import { Property } from '../../../plumbing/openapi/property';

export class PlanRequest {
  @Integer({ description: 'The credits given at the start of each period.', example: 1000 })
  monthly_credits!: number;

  @Text({ min: 0, optional: true, description: 'Its display name.' })
  name?: string;

  @Flag({ optional: true, description: 'Whether it counts as a paid plan. By default false.' })
  is_pro?: boolean;

  @Integer({ optional: true, description: 'The most unused plan credits that carry into a new period. By default 0.' })
  rollover_limit?: number;
}

export class Plan {
  @Property('text', 'The name by which accounts are put on it.') code!: string;
  @Property('integer', 'Counts its versions from 1.') version!: number;
  @Property('text', 'Its display name.', { nullable: true }) name!: string | null;
  @Property('integer', 'The credits given at the start of each period.') monthly_credits!: number;
  @Property('flag', 'Whether it counts as a paid plan.') is_pro!: boolean;
  @Property('integer', 'The most unused plan credits that carry into a new period.') rollover_limit!: number;
}
