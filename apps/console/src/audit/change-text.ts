import type { Change, Price } from '../api/api';
import { compare, type Compared } from '../format/terms';
import { PLAN_TERMS, type PlanTerms, priceTerms, priceViews } from '../settings/terms';

/** What the types of change hold between them, besides the terms of a plan or a price. */
interface ChangeData {
  id?: string;
  code?: string;
  name?: string | null;
  origin?: string;
  version?: number;
  scopes?: string[];
  account_id?: string | null;
  member_id?: string | null;
  events?: string[];
  enabled?: boolean;
  secret_changed?: boolean;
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

export function subjectOf({ type, data }: Change): { id: string; label: string; history: string } {
  const { id, code, name, origin }: ChangeData = data;
  const subject = id ?? code ?? name ?? '';
  const versioned = type === 'plan_set' || type === 'price_set' ? type : undefined;
  return { id: subject, label: code ?? name ?? origin ?? subject, history: historyPath(subject, versioned) };
}

/** Undefined for a change to anything but a plan or a price. */
export function versionOf({ data }: Change): number | undefined {
  const { version }: ChangeData = data;
  return version;
}

/** Every term of a plan or a price, beside what it was in the version before. */
export function termsOf({ type, data }: Change, before: Change | undefined): Compared[] {
  if (type === 'plan_set') return compare(PLAN_TERMS, before?.data as PlanTerms | undefined, data as PlanTerms);
  if (type !== 'price_set') return [];
  const [was, is] = [before?.data as Price | undefined, data as Price];
  const terms = priceTerms(is);
  return compare(priceViews(was, is), was && priceTerms(was), terms).filter(({ name }) => was ?? name in terms);
}

/** For a key or a webhook. */
export function summaryOf({ data }: Change): string {
  const { scopes, events, enabled, secret_changed, ...rest }: ChangeData = data;
  if (secret_changed) return 'New secret';
  if (enabled !== undefined) return enabled ? 'Resumed' : 'Paused';
  return (scopes ?? events ?? []).join(', ') + bindingOf(rest);
}

function bindingOf({ account_id, member_id }: ChangeData): string {
  if (member_id) return ', bound to a member';
  return account_id ? ', bound to an account' : '';
}
