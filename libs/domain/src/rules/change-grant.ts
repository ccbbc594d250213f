import { hasEnded } from '../account';
import { isAllotted } from '../allotments';
import type { Rule } from '../draft';
import type { EventOf } from '../events';
import { invalid, refuse } from '../refusal';
import type { Instant } from '../time';

interface ChangeGrant {
  readonly type: 'change_grant';
  readonly grant_id: string;
  readonly expires_at: Instant | null;
}

/** A grant that has run dry can be changed too, since a refund may fill it again. */
export const changeGrant: Rule<ChangeGrant, EventOf<'grant_changed'>> = {
  needs: ({ grant_id }) => ({ grant: [grant_id] }),

  decide(draft, { grant_id, expires_at }) {
    const grant = draft.grant(grant_id);
    if (!grant) return refuse('not_found', `This account has no grant ${grant_id}`);
    if (isAllotted(grant.category)) return invalid('expires_at', `of a ${grant.category} grant cannot be moved`);
    if (expires_at !== null && expires_at <= draft.moment) {
      return invalid('expires_at', `must be after now (${draft.moment})`);
    }
    if (expires_at !== null && expires_at <= (grant.starts_at ?? '')) {
      return invalid('expires_at', `must be after the grant's start (${grant.starts_at})`);
    }
    if (hasEnded(draft.account, grant, draft.moment)) {
      return refuse('grant_ended', `This grant ended at ${grant.expires_at}`);
    }
    return draft.record('grant_changed', { grant: { ...grant, expires_at } }, draft.caller);
  },
};
