import type { FieldError } from '../../../plumbing/errors/api-error';
import { Amount, Integer, Nested, OneOf, Text, Time, Uuid } from '../../../plumbing/input/fields';
import { PageQuery } from '../../../plumbing/input/page-query';
import type { CrossChecked } from '../../../plumbing/input/read';
import { isUuid } from '../../../plumbing/input/text';

const CLEARABLE = { optional: true, nullable: true };

export class AutoReplenishRequest {
  @Integer({ description: 'Spending that would leave less than this available is preceded by a top-up.' })
  threshold!: number;

  @Amount({ description: 'The credits of each top-up.' })
  amount!: number;

  @Integer({ optional: true, description: 'The most top-ups in one period. By default 10.' })
  max_per_period?: number;
}

/** A field left out keeps its value, and null puts it back to its default. */
export class AccountPatch {
  @Text({ ...CLEARABLE, min: 0, description: 'Kept outside the journal, so null erases it.' })
  name?: string | null;

  @Text({ ...CLEARABLE, min: 0, description: 'Kept outside the journal, so null erases it.' })
  email?: string | null;

  @Text({ ...CLEARABLE, description: "A plan's code." })
  plan?: string | null;

  @Integer({ ...CLEARABLE, description: 'How far below zero consumption may take the balance. By default 0.' })
  overdraft_limit?: number | null;

  @Integer({ ...CLEARABLE, description: 'A balance that falls below this sends the `balance.low` webhook.' })
  low_balance_threshold?: number | null;

  @Nested(AutoReplenishRequest, { ...CLEARABLE, description: 'Tops the account up when it runs low.' })
  auto_replenish?: AutoReplenishRequest | null;
}

export class AccountRequest extends AccountPatch implements CrossChecked {
  @Uuid({ optional: true, description: 'By default, one is generated.' })
  id?: string;

  @Text({ optional: true, description: 'Your own name for it: unique, case-sensitive, not a UUID.', example: 'acme' })
  external_id?: string;

  @OneOf(['user', 'organization'], { optional: true, description: 'By default `user`.' })
  kind?: 'user' | 'organization';

  @Time({
    optional: true,
    description: "Monthly periods count from here. By default now for a user, this month's start for an organization.",
  })
  period_anchor?: string;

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
