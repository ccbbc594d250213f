import { hasEnded } from '../account';
import type { ChangeGrant } from '../commands';
import type { Draft } from '../draft';
import type { LedgerEvent } from '../events';
import { invalid, type Refusal, refuse } from '../refusal';

/** A grant that has run dry can be changed too, since a refund may fill it again. */
export function changeGrant(draft: Draft, { grant_id, expires_at }: ChangeGrant): LedgerEvent | Refusal {
  const grant = draft.grant(grant_id);
  if (!grant) return refuse('not_found', `This account has no grant ${grant_id}`);
  if (grant.category === 'plan') return invalid('expires_at', 'of a plan grant is always the end of its period');
  if (expires_at !== null && expires_at <= draft.moment) {
    return invalid('expires_at', `must be after now (${draft.moment})`);
  }
  if (hasEnded(draft.account, grant, draft.moment)) {
    return refuse('grant_ended', `This grant ended at ${grant.expires_at}`);
  }
  return draft.record('grant_changed', { grant: { ...grant, expires_at } }, draft.caller);
}
