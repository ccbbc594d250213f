import { total } from '../credits';
import type { Rule } from '../draft';
import type { EventOf } from '../events';
import type { Body } from '../fields';
import { draw } from '../grants';
import { invalid, refuse } from '../refusal';

export const expire: Rule<Body<'expiry'>, EventOf<'expiry'>> = {
  needs: ({ grant_id }) => ({ grant: [grant_id] }),

  decide(draft, { type, amount, ...details }) {
    const { grant_id } = details;
    if (grant_id === undefined && amount === undefined) return invalid('amount', 'or grant_id is required');
    if (grant_id !== undefined && !draft.grant(grant_id)) {
      return refuse('not_found', `This account has no grant ${grant_id}`);
    }

    const { grants } = draft.account;
    const most = amount ?? Infinity;
    const draws =
      grant_id === undefined
        ? grants.draw(most, undefined, grants.restrictedOnes(most))
        : draw(grants.only([grant_id]), most);
    const found = total(draws);
    if (found < (amount ?? 1)) return refuse('nothing_to_expire', `${found} credits are there to expire and not held`);
    return draft.post(type, 'expired', -found, { ...details, draws }, draft.caller);
  },
};
