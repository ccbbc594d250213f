import type { Change } from '../api/api';
import { grouped } from '../format/figures';
import { type Rate, ratesLabel } from '../format/rates';

/** What the types of change hold between them. */
interface ChangeData {
  id?: string;
  code?: string;
  name?: string | null;
  origin?: string;
  version?: number;
  monthly_credits?: number;
  rollover_limit?: number;
  is_pro?: boolean;
  rates?: Record<string, Rate>;
  scopes?: string[];
  account_id?: string | null;
  member_id?: string | null;
  events?: string[];
}

export const CHANGE_LABELS: Record<Change['type'], string> = {
  plan_set: 'Plan set',
  price_set: 'Price set',
  key_created: 'Key created',
  key_revoked: 'Key revoked',
  webhook_created: 'Webhook created',
  webhook_changed: 'Webhook changed',
  webhook_deleted: 'Webhook deleted',
};

/** Where the changes to one thing are listed. A plan and a price may share a name, so theirs also go by type. */
export function historyPath(subject: string, type?: 'plan_set' | 'price_set'): string {
  return `/audit/changes?${new URLSearchParams({ ...(type && { type }), subject })}`;
}

export function subjectOf({ type, data }: Change): { label: string; history: string } {
  const { id, code, name, origin }: ChangeData = data;
  const subject = id ?? code ?? name ?? '';
  const versioned = type === 'plan_set' || type === 'price_set' ? type : undefined;
  return { label: code ?? name ?? origin ?? subject, history: historyPath(subject, versioned) };
}

export function summaryOf({ type, data }: Change): string {
  const { id, name, origin, ...facts }: ChangeData = data;
  const { version = 0, monthly_credits = 0, rollover_limit = 0, is_pro, rates = {}, scopes, events } = facts;
  switch (type) {
    case 'plan_set':
      return `Version ${version}: ${grouped(monthly_credits)} a month, ${grouped(rollover_limit)} roll over${is_pro ? ', pro' : ''}`;
    case 'price_set':
      return `Version ${version}: ${ratesLabel(rates)}`;
    case 'webhook_changed':
      return Object.entries(facts)
        .map(([field, value]) => `${field}: ${JSON.stringify(value)}`)
        .join(', ');
    default:
      return (scopes ?? events ?? []).join(', ') + bindingOf(facts);
  }
}

function bindingOf({ account_id, member_id }: ChangeData): string {
  if (member_id) return ', bound to a member';
  return account_id ? ', bound to an account' : '';
}
