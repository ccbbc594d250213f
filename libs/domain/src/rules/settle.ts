import { BY_SYSTEM, type Draft } from '../draft';
import { draw, drawAll, free, type Grant } from '../grants';
import type { Instant } from '../time';

/** Follows every command that brings or frees credits: those of an ended grant expire, and the rest repay the debt. */
export function settle(draft: Draft): void {
  expireEnded(draft, (expiresAt) => expiresAt <= draft.moment);
  repayDebt(draft);
}

export function expireEnded(draft: Draft, hasEnded: (expiresAt: Instant) => boolean): void {
  for (const grant of draft.account.grants) {
    if (free(grant) > 0 && grant.expires_at !== null && hasEnded(grant.expires_at)) expireGrant(draft, grant);
  }
}

export function expireGrant(draft: Draft, grant: Grant): void {
  draft.post('expiry', 'expired', -free(grant), { grant_id: grant.id, draws: drawAll([grant]) }, BY_SYSTEM);
}

export function repayDebt(draft: Draft): void {
  const draws = draw(draft.account.grants, draft.account.debt);
  if (draws.length > 0) draft.record('debt_repaid', { draws }, BY_SYSTEM);
}
