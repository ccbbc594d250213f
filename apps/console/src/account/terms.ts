import type { Account, Member } from '../api/api';
import { counted, grouped } from '../format/figures';
import { moneyLabel } from '../format/money';
import { optionalLabel, percentLabel, type Views } from '../format/terms';

export type Contact = Pick<Account, 'name' | 'email'>;
export type Limits = Pick<Account, 'daily_limit' | 'overdraft_limit' | 'low_balance_threshold'>;
export type Replenishing = Pick<Account, 'auto_replenish'>;
export type Alerting = Pick<Account, 'alerts'>;
export type Discount = Pick<Account, 'discount_percent'>;
export type Spending = Limits & Replenishing & Alerting & Discount;
export type Allocation = Pick<Member, 'monthly_limit' | 'rollover_enabled'>;
export type Allowance = Allocation & Pick<Member, 'daily_limit'> & { pending: Allocation | null };

export function limitLabel(limit: number | null): string {
  return limit === null ? 'No cap' : grouped(limit);
}

export const CONTACT: Views<Contact> = { name: ['Name', optionalLabel], email: ['Email', optionalLabel] };

export const LIMITS: Views<Limits> = {
  daily_limit: ['Daily limit', limitLabel],
  overdraft_limit: ['Overdraft limit', (limit) => (limit ? grouped(limit) : '')],
  low_balance_threshold: ['Low balance at', (low) => (low === null ? '' : grouped(low))],
};

export const REPLENISHING: Views<Replenishing> = { auto_replenish: ['Auto-replenish', replenishingLabel] };

export const ALERTING: Views<Alerting> = { alerts: ['Alerts', alertsLabel] };

export const DISCOUNT: Views<Discount> = { discount_percent: ['Discount', percentLabel] };

export const SPENDING: Views<Spending> = { ...LIMITS, ...REPLENISHING, ...ALERTING, ...DISCOUNT };

export const ALLOCATION: Views<Allocation> = {
  monthly_limit: ['Monthly limit', limitLabel],
  rollover_enabled: ['Rollover', (on) => (on ? 'On' : 'Off')],
};

export const ALLOWANCE: Views<Allowance> = {
  ...ALLOCATION,
  pending: ['Next period', (next) => (next ? allocationLabel(next) : 'The same')],
  daily_limit: ['Daily limit', limitLabel],
};

export function allocationLabel({ monthly_limit, rollover_enabled }: Allocation): string {
  return `${limitLabel(monthly_limit)}${rollover_enabled ? ', with rollover' : ''}`;
}

function alertsLabel(alerts: Account['alerts']): string {
  const { used_percents: percents, days_before_expiry: days } = alerts ?? {};
  const used = percents?.length && `At ${percents.map((percent) => `${percent}%`).join(', ')} used`;
  return [used, days && `${counted(days, 'day')} before credits expire`].filter(Boolean).join(', and ');
}

function replenishingLabel(terms: Account['auto_replenish']): string {
  if (!terms) return 'Off';
  const { amount, paid, threshold, max_per_period, max_at_once } = terms;
  const price = paid ? ` for ${moneyLabel(paid)}` : '';
  const atOnce = max_at_once > 1 ? ` and ${max_at_once} at once` : '';
  return `${grouped(amount)}${price} when below ${grouped(threshold)}, up to ${counted(max_per_period, 'time')} a period${atOnce}`;
}
