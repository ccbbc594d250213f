import {
  type Account,
  amended,
  DEFAULT_TERMS,
  dueAt,
  type Instant,
  type Period,
  type QueuedFunding,
  type Terms,
  type Wallet,
} from '@app/domain';
import type { Owned } from '../owned';

export type TermsRow = Owned<Pick<Wallet, 'kind' | 'period_anchor'> & Terms>;

export type WalletRow = Owned<
  Omit<Wallet, 'id' | 'kind' | 'period_anchor' | 'terms' | 'period'> &
    Omit<Period, 'start' | 'end' | 'number' | 'since'> & {
      readonly period_start: Instant;
      readonly period_end: Instant;
      readonly period_number: number;
      readonly period_since: number;
      readonly shortfalls: readonly QueuedFunding[] | null;
      readonly due_at: Instant | null;
      readonly hash: string;
    }
>;

export function termsRow({ id, kind, period_anchor, terms }: Wallet): TermsRow {
  return { account_id: id, kind, period_anchor, ...terms };
}

/** The shortfalls may be many, so they are left out if they are still those that are `stored`. */
export function walletRow(account: Account, hash: string, stored: Account | undefined): WalletRow {
  const { period, shortfalls } = account;
  return {
    account_id: account.id,
    version: account.version,
    recorded_at: account.recorded_at,
    sequence: account.sequence,
    balance: account.balance,
    held: account.held,
    debt: account.debt,
    scheduled: account.scheduled,
    restricted: account.restricted,
    allotments: account.allotments,
    warned_until: account.warned_until,
    fraction: account.fraction,
    used_today: account.used_today,
    last_used_on: account.last_used_on,
    shortfalls: (stored ? shortfalls === stored.shortfalls : shortfalls.size === 0) ? null : shortfalls.all(),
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

export function walletIn(row: Omit<WalletRow, 'shortfalls'> & TermsRow): Wallet {
  return {
    id: row.account_id,
    kind: row.kind,
    period_anchor: row.period_anchor,
    terms: amended(DEFAULT_TERMS, row),
    version: row.version,
    recorded_at: row.recorded_at,
    sequence: row.sequence,
    balance: row.balance,
    held: row.held,
    debt: row.debt,
    scheduled: row.scheduled,
    restricted: row.restricted,
    allotments: row.allotments,
    warned_until: row.warned_until,
    fraction: row.fraction,
    used_today: row.used_today,
    last_used_on: row.last_used_on,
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
