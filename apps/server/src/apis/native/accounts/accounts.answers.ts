import { Property } from '../../../plumbing/openapi/property';

const NULLABLE = { nullable: true };

export class AutoReplenish {
  @Property('integer', 'Spending that would leave less than this is preceded by a top-up.') threshold!: number;
  @Property('integer', 'The credits of each top-up.') amount!: number;
  @Property('integer', 'The most top-ups in one period.') max_per_period!: number;
}

export class Account {
  @Property('uuid', "The ledger's name for it.") id!: string;
  @Property('text', 'Your own name for it.', NULLABLE) external_id!: string | null;
  @Property({ enum: ['user', 'organization'] }, 'An organization is a pool that members spend from.') kind!: string;
  @Property('time', 'Monthly periods count from here.') period_anchor!: string;
  @Property('text', 'Kept outside the journal.', NULLABLE) name!: string | null;
  @Property('text', 'Kept outside the journal.', NULLABLE) email!: string | null;
  @Property('text', "Its plan's code.", NULLABLE) plan!: string | null;
  @Property('integer', 'How far below zero consumption may take the balance.') overdraft_limit!: number;
  @Property('integer', 'Where `balance.low` is sent.', NULLABLE) low_balance_threshold!: number | null;
  @Property(AutoReplenish, 'Tops it up when it runs low.', NULLABLE) auto_replenish!: AutoReplenish | null;
  @Property('time', 'When it was opened.') created_at!: string;
}

export class Period {
  @Property('time', 'Its first instant.') start!: string;
  @Property('time', "The next period's first instant.") end!: string;
  @Property('sum', 'Consumed in this period, less the refunds of those consumptions.') used!: bigint;
}

export class Balance {
  @Property('uuid', 'The account.') account_id!: string;
  @Property('integer', "The sum of the account's entries. Below zero it is debt.") balance!: number;
  @Property('integer', 'Reserved by open holds.') held!: number;
  @Property('integer', '`balance` less `held`.') available!: number;
  @Property(Period, 'The current monthly period.') period!: Period;
}

export class PastBalance {
  @Property('uuid', 'The account.') account_id!: string;
  @Property('integer', 'After all that was recorded or due up to and including `as_of`.') balance!: number;
  @Property('time', 'The instant asked for.') as_of!: string;
}

export class Grant {
  @Property('uuid', 'The id of the entry that opened it.') id!: string;
  @Property({ enum: ['purchased', 'promotional', 'plan', 'replenish', 'refund', 'adjustment'] }, 'Its origin.')
  category!: string;
  @Property('integer', 'The credits it began with.') amount!: number;
  @Property('integer', 'The credits left, `held` included.') remaining!: number;
  @Property('integer', 'The part that open holds have pinned.') held!: number;
  @Property('integer', 'Lower is spent first.') priority!: number;
  @Property('time', 'From this instant it cannot be spent.', NULLABLE) expires_at!: string | null;
  @Property('time', 'When it was opened.') created_at!: string;
}
