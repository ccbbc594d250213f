import type { Expire } from '../commands';
import { total } from '../credits';
import type { Draft } from '../draft';
import type { LedgerEvent } from '../events';
import { draw } from '../grants';
import { invalid, type Refusal, refuse } from '../refusal';

export function expire(draft: Draft, { type, amount, ...details }: Expire): LedgerEvent | Refusal {
  const { grant_id } = details;
  if (grant_id === undefined && amount === undefined) return invalid('amount', 'or grant_id is required');

  const grants = draft.account.grants.filter((grant) => grant_id === undefined || grant.id === grant_id);
  if (grant_id !== undefined && grants.length === 0 && !draft.facts.grant(grant_id)) {
    return refuse('not_found', `This account has no grant ${grant_id}`);
  }

  const draws = draw(grants, amount ?? Infinity);
  const found = total(draws);
  if (found < (amount ?? 1)) return refuse('nothing_to_expire', `${found} credits are there to expire and not held`);
  return draft.post(type, 'expired', -found, { ...details, draws }, draft.caller);
}
