import {
  type Grouping,
  GROUPINGS,
  type LabelGrouping,
  type Ranking,
  RANKINGS,
  REVENUE_GROUPINGS,
  type RevenueGrouping,
} from '@app/ledger';
import type { FieldError } from '../../../plumbing/errors/api-error';
import { Faultless, Field } from '../../../plumbing/input/field';
import { Day, OneOf, Text, Time } from '../../../plumbing/input/fields';
import { PageQuery } from '../../../plumbing/input/page-query';
import type { CrossChecked } from '../../../plumbing/input/read';
import { MAX_NAME, textFault } from '../../../plumbing/input/text';
import { checkRange } from '../../../plumbing/input/time';
import { LABEL_KEY } from '../entries/usage-fields';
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

const KEY = LABEL_KEY.source.slice(1, -1);
const BY_LABEL = new RegExp(`^label:${KEY}$`);
const LABEL = new RegExp(`^${KEY}:`);
const ABOUT_KEY = 'where a key is up to 40 of a-z, 0-9 and _';

/** A value may have colons of its own. */
export function splitLabel(label: string): [key: string, value: string] {
  const colon = label.indexOf(':');
  return [label.slice(0, colon), label.slice(colon + 1)];
}

function groupingFault(value: unknown): string | undefined {
  if (GROUPINGS.some((by) => by === value) || BY_LABEL.test(String(value))) return undefined;
  return `must be one of ${GROUPINGS.join(', ')} or label:<key>, ${ABOUT_KEY}`;
}

function labelFault(value: unknown): string | undefined {
  if (typeof value === 'string' && LABEL.test(value) && !textFault(splitLabel(value)[1], 0, MAX_NAME)) return undefined;
  return `must be <key>:<value>, ${ABOUT_KEY}, and a value up to ${MAX_NAME} characters`;
}

export class UsageQuery extends ReportQuery {
  @Field(
    {
      schema: {
        type: 'string',
        oneOf: [
          { type: 'string', enum: [...GROUPINGS], default: 'day' },
          { type: 'string', pattern: BY_LABEL.source },
        ],
      },
      default: 'day',
      description: 'What a row stands for. `label:<key>` groups by the values of that label.',
    },
    Faultless(groupingFault),
  )
  group_by!: Grouping | LabelGrouping;

  @OneOf(RANKINGS, { default: 'consumed', description: 'What ranks the rows. Days, weeks and months are not ranked.' })
  order!: Ranking;

  @Text({ optional: true, description: "Only this account's usage: its UUID or `external_id`." })
  account?: string;

  @Text({ optional: true, description: 'Only the consumptions of this model.' })
  model?: string;

  @Text({ optional: true, description: 'Only those with this price.' })
  price?: string;

  @Text({ optional: true, description: 'Only those of this agent.' })
  agent_id?: string;

  @Field(
    {
      schema: { type: 'string', pattern: LABEL.source },
      optional: true,
      description: 'Only those with this label, as `<key>:<value>`.',
    },
    Faultless(labelFault),
  )
  label?: string;

  override crossCheck(): FieldError | undefined {
    const isByLabel = BY_LABEL.test(this.group_by);
    if (isByLabel && this.label)
      return { field: 'label', message: 'cannot be used with group_by=label: a query names one label' };
    const field = ['agent', 'member', 'price'].includes(this.group_by)
      ? 'group_by'
      : (['price', 'agent_id'] as const).find((name) => this[name] !== undefined);
    if (field && (isByLabel || this.label)) {
      return {
        field,
        message: 'cannot be used with a label, which combines only with the account, the model and time',
      };
    }
    return super.crossCheck();
  }
}

export class LabelsQuery extends PageQuery {
  @Text({ optional: true, description: "Only this account's labels: its UUID or `external_id`." })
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
