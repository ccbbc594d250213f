import type { BulkInsert } from '@app/database';
import { type Account, dueAt } from '@app/domain';
import type { Change, Projection } from '../projection';
import { upsert } from '../upsert';
import type { TermsRow, WalletRow } from './rows';

const intoWallets = upsert<WalletRow<string>>({
  table: 'wallets',
  columns: {
    account_id: 'uuid',
    version: 'bigint',
    recorded_at: 'timestamptz',
    sequence: 'bigint',
    balance: 'bigint',
    held: 'bigint',
    debt: 'bigint',
    period_start: 'timestamptz',
    period_end: 'timestamptz',
    plan_credits: 'bigint',
    due_at: 'timestamptz',
    replenishments: 'bigint',
    used: 'numeric',
    hash: 'bytea',
  },
  key: ['account_id'],
  replace: 'all',
});

const intoTerms = upsert<TermsRow>({
  table: 'terms',
  columns: {
    account_id: 'uuid',
    kind: 'text',
    period_anchor: 'timestamptz',
    plan: 'text',
    overdraft_limit: 'bigint',
    low_balance_threshold: 'bigint',
    auto_replenish: 'jsonb',
  },
  key: ['account_id'],
  replace: 'all',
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
      intoWallets([...this.latest.values()].map(walletRow)),
      intoTerms([...this.withNewTerms.values()].map(termsRow)),
    ];
  }
}

function walletRow({ after: account, event }: Change): WalletRow<string> {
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
    used: period.used,
    hash: event.hash,
  };
}

function termsRow({ id, kind, period_anchor, terms }: Account): TermsRow {
  return { account_id: id, kind, period_anchor, ...terms };
}
