import { type Grouping, GROUPINGS, REVENUE_GROUPINGS, type RevenueGrouping } from '@app/ledger';
import type { FieldError } from '../../../plumbing/errors/api-error';
import { Day, OneOf, Text, Time } from '../../../plumbing/input/fields';
import { PageQuery } from '../../../plumbing/input/page-query';
import type { CrossChecked } from '../../../plumbing/input/read';
import { checkRange } from '../../../plumbing/input/time';
import { Currency } from '../money';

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

export class RevenueQuery extends PageQuery implements CrossChecked {
  @Day({ optional: true, description: 'The first UTC day, by effective time.' })
  from?: string;

  @Day({ optional: true, description: 'The last UTC day, which is included. The report never goes past today.' })
  to?: string;

  @OneOf(REVENUE_GROUPINGS, { default: 'month', description: 'What a row stands for.' })
  group_by!: RevenueGrouping;

  @Currency({ optional: true, description: 'Only the rows in this currency, such as `USD`.' })
  currency?: string;

  crossCheck(): FieldError | undefined {
    return checkRange(this);
  }
}

export class TrialBalanceQuery {
  @Time({ optional: true, description: 'The books after all that was recorded or due by this past instant.' })
  as_of?: string;
}
