import { type Account, dueAt, type Instant, type Period, type Shortfall, type Terms, type Wallet } from '@app/domain';
import type { Owned } from '../owned';

export type TermsRow = Owned<Pick<Wallet, 'kind' | 'period_anchor'> & Terms>;

export type WalletRow = Owned<
  Omit<Wallet, 'id' | 'kind' | 'period_anchor' | 'terms' | 'period' | 'shortfalls'> &
    Omit<Period, 'start' | 'end' | 'number' | 'since'> & {
      readonly period_start: Instant;
      readonly period_end: Instant;
      readonly period_number: number;
      readonly period_since: number;
      readonly shortfalls: readonly Shortfall[] | null;
      readonly due_at: Instant | null;
      readonly hash: string;
    }
>;

export function termsRow({ id, kind, period_anchor, terms }: Wallet): TermsRow {
  return { account_id: id, kind, period_anchor, ...terms };
}

export function walletRow(account: Account, hash: string): WalletRow {
  const { period } = account;
  return {
    account_id: account.id,
    version: account.version,
    recorded_at: account.recorded_at,
    sequence: account.sequence,
    balance: account.balance,
    held: account.held,
    debt: account.debt,
    fraction: account.fraction,
    used_today: account.used_today,
    last_used_on: account.last_used_on,
    shortfalls: account.shortfalls.length > 0 ? account.shortfalls : null,
    period_start: period.start,
    period_end: period.end,
    period_number: period.number,
    period_since: period.since,
    used: period.used,
    plan_credits: period.plan_credits,
    replenishments: period.replenishments,
    rollover_room: period.rollover_room,
    rollover_since: period.rollover_since,
    due_at: dueAt(account),
    hash,
  };
}

export function walletIn(row: WalletRow & TermsRow): Wallet {
  const { status, plan, pending_plan, overdraft_limit, daily_limit, low_balance_threshold, auto_replenish } = row;
  return {
    id: row.account_id,
    kind: row.kind,
    period_anchor: row.period_anchor,
    terms: { status, plan, pending_plan, overdraft_limit, daily_limit, low_balance_threshold, auto_replenish },
    version: row.version,
    recorded_at: row.recorded_at,
    sequence: row.sequence,
    balance: row.balance,
    held: row.held,
    debt: row.debt,
    fraction: row.fraction,
    used_today: row.used_today,
    last_used_on: row.last_used_on,
    shortfalls: row.shortfalls ?? [],
    period: {
      start: row.period_start,
      end: row.period_end,
      number: row.period_number,
      since: row.period_since,
      used: row.used,
      plan_credits: row.plan_credits,
      replenishments: row.replenishments,
      rollover_room: row.rollover_room,
      rollover_since: row.rollover_since,
    },
  };
}
