import { ACCOUNT_STATUSES, ENTRY_FIELDS } from '@app/domain';
import type { AccountView, GrantView } from '@app/ledger';
import { Property } from '../../../plumbing/openapi/property';
import { ShownAsIn } from '../entries/entries.answers';
import { Money } from '../money';

const NULLABLE = { nullable: true };

export class AutoReplenish {
  @Property('integer', 'Spending that would leave less than this is preceded by a top-up.') threshold!: number;
  @Property('integer', 'The credits of each top-up.') amount!: number;
  @Property('integer', 'The most top-ups in one period.') max_per_period!: number;
  @Property('integer', 'The most top-ups for one command.') max_at_once!: number;
  @Property(Money, 'What is paid for each top-up.', NULLABLE) paid!: Money | null;
}

export class PendingPlan {
  @Property('text', "The plan's code, or null for no plan.", NULLABLE) plan!: string | null;
  @Property('time', "The next period's start.") effective_from!: string;
}

export class Alerts {
  @Property('integers', 'Where `grant.used` and `member.used` are sent.', NULLABLE) used_percents!:
    readonly number[] | null;
  @Property('integer', "How long before a grant's end `grant.expiring` is sent.", NULLABLE) days_before_expiry!:
    number | null;
}

export class Account implements Record<keyof AccountView, unknown> {
  @Property('uuid', "The ledger's name for it.") id!: string;
  @Property('text', 'Your own name for it.', NULLABLE) external_id!: string | null;
  @Property({ enum: ['user', 'organization'] }, 'An organization is a pool that members spend from.') kind!: string;
  @Property('time', 'Monthly periods count from here.') period_anchor!: string;
  @Property('text', 'Kept outside the journal.', NULLABLE) name!: string | null;
  @Property('text', 'Kept outside the journal.', NULLABLE) email!: string | null;
  @Property({ enum: ACCOUNT_STATUSES }, 'Only an active account can spend.') status!: string;
  @Property('text', "Its plan's code.", NULLABLE) plan!: string | null;
  @Property(PendingPlan, 'The plan that starts with the next period.', NULLABLE) pending_plan!: PendingPlan | null;
  @Property('integer', 'How far below zero consumption may take the balance.') overdraft_limit!: number;
  @Property('integer', "The cap on a UTC day's use.", NULLABLE) daily_limit!: number | null;
  @Property('integer', 'Where `balance.low` is sent.', NULLABLE) low_balance_threshold!: number | null;
  @Property(AutoReplenish, 'Tops it up when it runs low.', NULLABLE) auto_replenish!: AutoReplenish | null;
  @Property(Alerts, 'When it is warned of use and of expiry.', NULLABLE) alerts!: Alerts | null;
  @Property('text', 'Taken off the cost of priced commands.', NULLABLE) discount_percent!: string | null;
  @Property('time', 'When it was opened.') created_at!: string;
}

export class Allotment {
  @Property('integer', 'The most that the plan has given for this day, or this week.') credits!: number;
  @Property('integer', 'What is free of it.') left!: number;
  @Property('time', 'When it is next topped up.') resets_at!: string;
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
  @Property('integer', 'In grants that have not started.') scheduled!: number;
  @Property('integer', '`balance` less `held` and `scheduled`.') available!: number;
  @Property('integer', 'The part of `available` that pays only for some prices or models.') restricted!: number;
  @Property(Allotment, "The plan's daily credits.", NULLABLE) daily!: Allotment | null;
  @Property(Allotment, "The plan's weekly credits.", NULLABLE) weekly!: Allotment | null;
  @Property('text', 'The part of a credit that is used and not yet charged, as a decimal.') fraction!: string;
  @Property('sum', 'Consumed on this UTC day, less the refunds of those consumptions.') used_today!: bigint;
  @Property(Period, 'The current monthly period.') period!: Period;
}

export class PastBalance {
  @Property('uuid', 'The account.') account_id!: string;
  @Property('integer', 'After all that was recorded or due up to and including `as_of`.') balance!: number;
  @Property('time', 'The instant asked for.') as_of!: string;
}

/** The fields that it has from its top-up are added below, from the domain's list. */
export class Grant implements Record<Exclude<keyof GrantView, keyof typeof ENTRY_FIELDS.topup>, unknown> {
  @Property('uuid', 'The id of the entry that opened it.') id!: string;
  @Property({ enum: [...ENTRY_FIELDS.topup.category, 'refund', 'adjustment'] }, 'Its origin.')
  category!: string;
  @Property('integer', 'The credits it began with.') amount!: number;
  @Property('integer', 'The credits left, `held` included.') remaining!: number;
  @Property('integer', 'The part that open holds have pinned.') held!: number;
  @Property('flag', 'Whether its credits wait for `starts_at`.') scheduled!: boolean;
  @Property('time', 'When it was opened.') created_at!: string;
  @Property('integer', 'What `remaining` is worth, in the minor units of `paid`.', NULLABLE) value!: number | null;
}

const { category, stripe_invoice_id, payment_id, ...FROM_TOPUP } = ENTRY_FIELDS.topup;
for (const name of Object.keys(FROM_TOPUP)) ShownAsIn('topup', name)(Grant.prototype, name);

export class NewPeriod {
  @Property('time', 'When it started, which is the new `period_anchor`.') start!: string;
  @Property('time', "The next period's first instant.") end!: string;
  @Property('text', 'The plan that it started on.', NULLABLE) plan!: string | null;
}

export class StatementTotals {
  @Property('sum', 'Credits added.') topup!: bigint;
  @Property('sum', 'Credits spent, as 0 or less.') consume!: bigint;
  @Property('sum', 'Credits given back.') refund!: bigint;
  @Property('sum', 'Corrections and reversals, added up with their signs.') adjustment!: bigint;
  @Property('sum', 'Credits that expired, as 0 or less.') expiry!: bigint;
}

export class Statement {
  @Property('uuid', 'The account.') account_id!: string;
  @Property('integer', 'The balance as the first day began.') opening!: number;
  @Property(StatementTotals, 'What took effect on those days. `opening` and these add up to `closing`.')
  totals!: StatementTotals;
  @Property('integer', 'The balance as the last day ended, or now if it has not.') closing!: number;
}
