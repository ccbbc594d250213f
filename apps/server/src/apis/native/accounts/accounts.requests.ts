import { ACCOUNT_FIELDS, ACCOUNT_STATUSES, type AccountKind, type AccountStatus } from '@app/domain';
import { ArrayMaxSize, IsInt, Max, Min } from 'class-validator';
import type { FieldError } from '../../../plumbing/errors/api-error';
import { type Declares, Field } from '../../../plumbing/input/field';
import { Amount, Day, Integer, Nested, OneOf, Text, Time, Uuid } from '../../../plumbing/input/fields';
import { PageQuery } from '../../../plumbing/input/page-query';
import type { CrossChecked } from '../../../plumbing/input/read';
import { isUuid } from '../../../plumbing/input/text';
import { checkRange } from '../../../plumbing/input/time';
import { Money } from '../money';
import { Percent } from '../prices/pricing';

const CLEARABLE = { optional: true, nullable: true };

export class AutoReplenishRequest {
  @Integer({ description: 'Spending that would leave less than this available is preceded by a top-up.' })
  threshold!: number;

  @Amount({ description: 'The credits of each top-up.' })
  amount!: number;

  @Integer({ optional: true, description: 'The most top-ups in one period. By default 10.' })
  max_per_period?: number;

  @Integer({ min: 1, max: 100, optional: true, description: 'The most top-ups for one large command. By default 1.' })
  max_at_once?: number;

  @Nested(Money, { optional: true, description: 'What is paid for each top-up, for the revenue report.' })
  paid?: Money;
}

const PERCENTS = { message: 'must be a list of up to 5 whole percents from 1 to 100' };
const EACH = { ...PERCENTS, each: true };

export class AlertsRequest {
  @Field(
    {
      optional: true,
      description:
        "Sends `grant.used` and `member.used` when this much of a grant, or of a member's allowance, is used.",
      schema: { type: 'array', items: { type: 'integer', minimum: 1, maximum: 100 }, maxItems: 5 },
    },
    ArrayMaxSize(5, PERCENTS),
    IsInt(EACH),
    Min(1, EACH),
    Max(100, EACH),
  )
  used_percents?: number[];

  @Integer({
    min: 1,
    max: 90,
    optional: true,
    description: "Sends `grant.expiring` this many days before a grant's end.",
  })
  days_before_expiry?: number;
}

/** What an account may be opened with, and changed to later. */
class AccountSettings {
  @Text({ ...CLEARABLE, min: 0, description: 'Kept outside the journal, so null erases it.' })
  name?: string | null;

  @Text({ ...CLEARABLE, min: 0, description: 'Kept outside the journal, so null erases it.' })
  email?: string | null;

  @Text({ ...CLEARABLE, description: "A plan's code." })
  plan?: string | null;

  @Integer({ ...CLEARABLE, description: 'How far below zero consumption may take the balance. By default 0.' })
  overdraft_limit?: number | null;

  @Integer({ ...CLEARABLE, description: "Caps a UTC day's use, open holds included. By default there is no cap." })
  daily_limit?: number | null;

  @Integer({ ...CLEARABLE, description: 'A balance that falls below this sends the `balance.low` webhook.' })
  low_balance_threshold?: number | null;

  @Nested(AutoReplenishRequest, { ...CLEARABLE, description: 'Tops the account up when it runs low.' })
  auto_replenish?: AutoReplenishRequest | null;

  @Nested(AlertsRequest, { ...CLEARABLE, description: 'When to send the webhooks that warn of use and of expiry.' })
  alerts?: AlertsRequest | null;

  @Percent({ ...CLEARABLE, max: 100, description: 'Taken off the cost of every command that names a `price`.' })
  discount_percent?: string | null;
}

/** A field left out keeps its value, and null puts it back to its default. */
export class AccountPatch extends AccountSettings implements CrossChecked {
  @OneOf(ACCOUNT_STATUSES, {
    optional: true,
    description: 'A frozen account cannot spend. Closing releases its holds, drops its plan and expires its credits.',
  })
  status?: AccountStatus;

  @OneOf(['now', 'next_period'], {
    optional: true,
    description: 'When `plan` applies. By default `now`, which also cancels a pending plan.',
  })
  effective?: 'now' | 'next_period';

  crossCheck(): FieldError | undefined {
    const isIdle = this.effective === 'next_period' && this.plan === undefined;
    return isIdle ? { field: 'effective', message: 'needs a plan: every other change applies now' } : undefined;
  }
}

export class AccountRequest
  extends AccountSettings
  implements CrossChecked, Declares<AccountRequest, typeof ACCOUNT_FIELDS>
{
  @Uuid({ optional: true, description: 'By default, one is generated.' })
  id?: string;

  @Text({ optional: true, description: 'Your own name for it: unique, case-sensitive, not a UUID.', example: 'acme' })
  external_id?: string;

  @OneOf(ACCOUNT_FIELDS.kind, { optional: true, description: 'By default `user`.' })
  kind?: AccountKind;

  @Time({
    optional: true,
    description: "Monthly periods count from here. By default now for a user, this month's start for an organization.",
  })
  period_anchor?: string;

  @Integer({
    optional: true,
    description: "For an account that moves in mid-period: what is left of its plan's credits.",
  })
  plan_credits_left?: number;

  crossCheck(): FieldError | undefined {
    return isUuid(this.external_id) ? { field: 'external_id', message: 'must not be shaped like a UUID' } : undefined;
  }
}

export class AccountsQuery extends PageQuery {
  @Text({ min: 0, optional: true, description: 'Text to find in the name, the email or either id.' })
  q?: string;
}

export class BalanceQuery {
  @Time({ optional: true, description: 'The balance as it stood at this past instant.' })
  as_of?: string;
}

export class GrantsQuery extends PageQuery {
  @OneOf(['live', 'all'], {
    default: 'live',
    description: 'Those with credits left, in burn order, or else used-up and ended ones too, newest first.',
  })
  status!: 'live' | 'all';
}

export class PeriodRequest {
  @Text({ ...CLEARABLE, description: 'The plan from now on, or null for none. Left out, a pending plan applies.' })
  plan?: string | null;
}

export class GrantPatch implements CrossChecked {
  @Time({ ...CLEARABLE, description: 'Required: a time in the future, or null for never.', example: null })
  expires_at?: string | null;

  crossCheck(): FieldError | undefined {
    return this.expires_at === undefined ? { field: 'expires_at', message: 'is required' } : undefined;
  }
}

export class StatementQuery implements CrossChecked {
  @Day({ description: 'The first UTC day.' })
  from!: string;

  @Day({ description: 'The last UTC day, which is included.' })
  to!: string;

  crossCheck(): FieldError | undefined {
    return checkRange(this);
  }
}
