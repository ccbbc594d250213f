import { OwnAccountQuery } from '../credits/own-account';
import type { FieldError } from '../../plumbing/errors/api-error';
import { Bound, Integer, OneOf, Text } from '../../plumbing/input/fields';
import type { CrossChecked } from '../../plumbing/input/read';

const GROUP_BY = ['day', 'week', 'month', 'user', 'agent'] as const;

export type GroupBy = (typeof GROUP_BY)[number];

export class AgentnetUsageQuery extends OwnAccountQuery implements CrossChecked {
  @Integer({ min: 1, max: 200, default: 50, description: 'The most rows to return.' })
  limit!: number;

  @Text({ max: 4096, optional: true, description: 'The `meta.next_cursor` of the page before.' })
  cursor?: string;

  @Text({ optional: true, description: "Only this member's usage: its `external_id` or UUID." })
  user_id?: string;

  @Text({ optional: true, description: "Only this agent's usage." })
  agent_id?: string;

  @Bound('from', { optional: true, description: 'From this UTC day or this time on, by `occurred_at`.' })
  date_from?: string;

  @Bound('to', { optional: true, description: 'Up to and including this UTC day or this time.' })
  date_to?: string;

  @OneOf(GROUP_BY, { optional: true, description: 'Adds the consumptions up. Without it each is a row.' })
  group_by?: GroupBy;

  crossCheck(): FieldError | undefined {
    const isReversed = this.date_from && this.date_to && this.date_from > this.date_to;
    return isReversed ? { field: 'date_from', message: 'must not be after date_to' } : undefined;
  }
}
