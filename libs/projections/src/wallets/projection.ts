import type { BulkInsert } from '@app/database';
import { type Account, dueAt } from '@app/domain';
import { bytea } from '@app/journal';
import { type Change, type Projection, upsert } from '../projection';

const WALLETS = upsert({
  table: 'wallets',
  key: ['account_id'],
  replace: [
    'version',
    'recorded_at',
    'sequence',
    'balance',
    'held',
    'debt',
    'period_start',
    'period_end',
    'plan_credits',
    'due_at',
    'replenishments',
    'used',
    'hash',
  ],
});

const TERMS = upsert({
  table: 'terms',
  key: ['account_id'],
  replace: ['plan', 'overdraft_limit', 'low_balance_threshold', 'auto_replenish'],
});

/** An account's figures change with every event, and its terms seldom, so they are kept apart. */
export class WalletsProjection implements Projection {
  private readonly latest = new Map<string, Change>();
  private readonly withNewTerms = new Map<string, Account>();

  apply(change: Change): void {
    const { before, after } = change;
    this.latest.set(after.id, change);
    if (after.terms !== before?.terms) this.withNewTerms.set(after.id, after);
  }

  inserts(): BulkInsert[] {
    return [
      { sql: WALLETS, rows: Array.from(this.latest.values(), walletRow) },
      { sql: TERMS, rows: Array.from(this.withNewTerms.values(), termsRow) },
    ];
  }
}

function walletRow({ after: account, event }: Change): object {
  const { period } = account;
  return {
    account_id: account.id,
    version: account.version,
    recorded_at: account.recorded_at,
    sequence: account.sequence,
    balance: account.balance,
    held: account.held,
    debt: account.debt,
    period_start: period.start,
    period_end: period.end,
    plan_credits: period.plan_credits,
    due_at: dueAt(account),
    replenishments: period.replenishments,
    used: period.used.toString(),
    hash: bytea(event.hash),
  };
}

function termsRow({ id, kind, period_anchor, terms }: Account): object {
  return { account_id: id, kind, period_anchor, ...terms };
}
