import type { BulkInsert, Columns } from '@app/database';
import type { Account } from '@app/domain';
import { NOTE_UNFILLED } from '../fills/state';
import type { Change, Projection } from '../projection';
import { upsert } from '../upsert';
import { type TermsRow, termsRow, type WalletRow, walletRow } from './rows';

export const WALLET_COLUMNS: Columns<Omit<WalletRow, 'shortfalls'>> = {
  account_id: 'uuid',
  version: 'bigint',
  recorded_at: 'timestamptz',
  sequence: 'bigint',
  balance: 'bigint',
  held: 'bigint',
  debt: 'bigint',
  scheduled: 'bigint',
  restricted: 'bigint',
  allotments: 'jsonb',
  warned_until: 'timestamptz',
  period_start: 'timestamptz',
  period_end: 'timestamptz',
  plan_credits: 'bigint',
  due_at: 'timestamptz',
  replenishments: 'bigint',
  used: 'numeric',
  hash: 'bytea',
  period_number: 'bigint',
  period_since: 'bigint',
  rollover_since: 'bigint',
  rollover_room: 'bigint',
  fraction: 'numeric',
  used_today: 'numeric',
  last_used_on: 'date',
};

const KEEP_SHORTFALLS = `shortfalls =
  CASE WHEN excluded.shortfalls IS NULL THEN old.shortfalls ELSE nullif(excluded.shortfalls, '[]') END`;

const intoWallets = upsert<WalletRow>({
  table: 'wallets',
  columns: { ...WALLET_COLUMNS, shortfalls: 'jsonb' },
  key: ['account_id'],
  replace: Object.keys(WALLET_COLUMNS).filter((name) => name !== 'account_id') as (keyof WalletRow)[],
  set: [KEEP_SHORTFALLS, NOTE_UNFILLED].filter(Boolean).join(', '),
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
    status: 'text',
    pending_plan: 'jsonb',
    daily_limit: 'bigint',
    alerts: 'jsonb',
    discount_percent: 'text',
  },
  key: ['account_id'],
  replace: 'all',
});

/** An account's figures change with every event, and its terms seldom, so they are kept apart. */
export class WalletsProjection implements Projection {
  private readonly latest = new Map<string, { stored: Account | undefined; last: Change }>();
  private readonly withNewTerms = new Map<string, Account>();

  apply(change: Change): void {
    const { before, after } = change;
    const earlier = this.latest.get(after.id);
    if (earlier) earlier.last = change;
    else this.latest.set(after.id, { stored: before, last: change });
    if (after.terms !== before?.terms || after.period_anchor !== before.period_anchor)
      this.withNewTerms.set(after.id, after);
  }

  inserts(): BulkInsert[] {
    return [
      intoWallets([...this.latest.values()].map(({ stored, last }) => walletRow(last.after, last.event.hash, stored))),
      intoTerms([...this.withNewTerms.values()].map(termsRow)),
    ];
  }
}
