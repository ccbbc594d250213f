import { Property } from '../../../plumbing/openapi/property';

const nullable = true;

const UNTIL_FILLED = 'Null only while an upgrade fills it in.';

export class RollupRow {
  @Property('uuid', 'The account.') account_id!: string;
  @Property('text', 'Your own name for it.', { nullable }) external_id!: string | null;
  @Property('text', 'Its display name.', { nullable }) name!: string | null;
  @Property('text', 'Its email address.', { nullable }) email!: string | null;
  @Property('sum', 'Its consumptions in the range, before refunds.') consumed!: bigint;
  @Property('sum', 'Its refunds in the range.') refunded!: bigint;
  @Property('integer', 'How many consumptions, free ones included.') event_count!: number;
}

export class UsageRow {
  @Property(
    'text',
    "The day, the week's Monday, the month's first day, the model, the `agent_id`, the price, the member's UUID or the label's value. Null for none.",
    { nullable },
  )
  key!: string | null;

  @Property('sum', 'Credits consumed, before refunds.') consumed!: bigint;
  @Property('integer', 'How many consumptions, free ones included.') event_count!: number;

  @Property('text', `The exact sum of each one's \`cost\`, or else its amount. ${UNTIL_FILLED}`, {
    nullable,
    example: '12.0375',
  })
  cost!: string | null;

  @Property('sum', `Their sum. ${UNTIL_FILLED}`, { nullable }) input_tokens!: bigint | null;
  @Property('sum', `Their sum. ${UNTIL_FILLED}`, { nullable }) cached_input_tokens!: bigint | null;
  @Property('sum', `Their sum. ${UNTIL_FILLED}`, { nullable }) output_tokens!: bigint | null;

  @Property('text', 'The exact sum over those that have a `base_cost`. Null if none has, and for a bound key.', {
    nullable,
  })
  base_cost!: string | null;

  @Property('text', 'The `cost` of those, less `base_cost`. It may be negative, and is null with `base_cost`.', {
    nullable,
  })
  margin!: string | null;
}

export class LabelRow {
  @Property('text', "A label's key.", { example: 'feature' }) key!: string;
}

export class RevenueRow {
  @Property('text', "The month's first day, the day, or the account's UUID.") key!: string;
  @Property('text', "By account: the caller's own name for it.", { optional: true, nullable: true })
  external_id?: string | null;
  @Property('text', 'By account: its name.', { optional: true, nullable: true }) name?: string | null;
  @Property('text', 'An ISO 4217 code. The figures are in its minor units.', { example: 'USD' }) currency!: string;
  @Property('sum', 'What the paid grants were worth at the start.') opening!: bigint;
  @Property('sum', 'What was paid for new grants.') paid!: bigint;
  @Property('sum', 'The worth of what was spent, less refunds and less spending that was reversed.') earned!: bigint;
  @Property('sum', 'The worth lost to expiries.') expired!: bigint;
  @Property('sum', 'The money that reversals of top-ups stand for.') reversed!: bigint;
  @Property('sum', 'The worth lost to other adjustments.') adjusted!: bigint;
  @Property('sum', 'opening + paid − earned − expired − reversed − adjusted.') closing!: bigint;
}

export class LedgerAccount {
  @Property('text', 'Such as `issued:purchased` or `consumed`. All wallets are summed as `wallets`.') name!: string;
  @Property('sum', 'The sum of its debit postings.') debits!: bigint;
  @Property('sum', 'The sum of its credit postings.') credits!: bigint;
}

export class TrialBalance {
  @Property([LedgerAccount], 'Those that credits have moved through, by name.') ledger_accounts!: LedgerAccount[];
  @Property('sum', 'Of all ledger accounts.') total_debits!: bigint;
  @Property('sum', 'Always equal to `total_debits`.') total_credits!: bigint;
}
