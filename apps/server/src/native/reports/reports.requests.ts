import { type Grouping, GROUPINGS } from '@app/ledger';
import type { FieldError } from '../../errors/api-error';
import { Day, OneOf, Text, Time } from '../../input/fields';
import { PageQuery } from '../../input/page-query';
import type { CrossChecked } from '../../input/read';
import { checkRange } from '../../input/time';

export class ReportQuery extends PageQuery implements CrossChecked {
  @Day({ optional: true, description: 'The first UTC day, by `occurred_at`.' })
  from?: string;

  @Day({ optional: true, description: 'The last UTC day, which is included.' })
  to?: string;

  crossCheck(): FieldError | undefined {
    return checkRange(this);
  }
}

export class UsageQuery extends ReportQuery {
  @OneOf(GROUPINGS, { default: 'day', description: 'What a row stands for.' })
  group_by!: Grouping;

  @Text({ optional: true, description: "Only this account's usage: its UUID or `external_id`." })
  account?: string;
}

export class TrialBalanceQuery {
  @Time({ optional: true, description: 'The books after all that was recorded or due by this past instant.' })
  as_of?: string;
}
