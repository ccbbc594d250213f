// What each later schema added. An event has the lowest that can say it.
import type { EventOf, GrantTerms, Hold, Return, WrittenTerms } from '@app/domain';
import { isCycle } from './book';
import { COUNTS } from './costs';
import { INHERITED } from './holds';

type Data<Type extends 'consume' | 'hold_placed'> = EventOf<Type>['data'];

export function ifAny(schema: number, ...values: unknown[]): number {
  return values.some((value) => value != null) ? schema : 1;
}

export function schemaOfTerms(terms: WrittenTerms): number {
  const { status = 'active', pending_plan, daily_limit, auto_replenish: policy } = terms;
  if ((terms.alerts ?? terms.discount_percent) != null) return 3;
  if (status !== 'active' || (policy?.max_at_once ?? 1) > 1) return 2;
  return ifAny(2, pending_plan, daily_limit, policy?.paid);
}

export function schemaOfGrant(grant: Pick<GrantTerms, 'category' | 'name' | 'starts_at' | 'only_for'>): number {
  const { category, name, starts_at, only_for } = grant;
  return category === 'subscription' || isCycle(category) ? 3 : ifAny(3, name, starts_at, only_for);
}

export function schemaOfReturns(returns: readonly Return[]): number {
  return returns.reduce((schema, { grant }) => Math.max(schema, schemaOfGrant(grant)), 1);
}

export function schemaOfConsumption(data: Data<'consume'>): number {
  const { estimated, allowed_as, overdraw, settled } = data;
  return Math.max(schemaOfSpend(data), ifAny(3, estimated, allowed_as), ifAny(2, overdraw, settled));
}

/** Before schema 3 a hold said nothing of its work, and had counts only for a price. */
export function schemaOfPlacing(data: Data<'hold_placed'>): number {
  const hasAny = (names: readonly (keyof typeof data)[]): boolean => names.some((name) => data[name] !== undefined);
  return data.so_far || hasAny(INHERITED) || (data.price === undefined && hasAny(COUNTS)) ? 3 : schemaOfSpend(data);
}

export function schemaOfHold({ so_far, described }: Hold): number {
  return ifAny(3, so_far, described);
}

function schemaOfSpend(data: Data<'consume' | 'hold_placed'>): number {
  const { labels, cache_write_tokens, cache_write_1h_tokens, version_fixed, tier, base_cost, discount_percent } = data;
  const added = [labels, cache_write_tokens, cache_write_1h_tokens, version_fixed, tier, base_cost, discount_percent];
  return Math.max(ifAny(3, ...added), ifAny(2, data.cost));
}
