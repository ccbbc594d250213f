import { hasEnded } from '../account';
import { type Credits, total } from '../credits';
import { sizeOf, unwind } from '../debts';
import { BY_SYSTEM, type Draft } from '../draft';
import type { Shortfall } from '../funding';
import { draw, drawAll, free, type Grant } from '../grants';
import type { Instant } from '../time';

/** Follows whatever brings credits back or frees them. Grants count as ended up to and including `until`. */
export function settle(draft: Draft, until: Instant = draft.moment): void {
  makeUpShortfalls(draft);
  rollOverLate(draft, until);
  for (const grant of draft.account.grants) {
    if (free(grant) > 0 && hasEnded(draft.account, grant, until)) expireGrant(draft, grant);
  }
  repayDebt(draft);
  if (draft.account.terms.status === 'closed') expireAll(draft, draft.account.grants);
}

/** A reversed grant that owes gives up whatever reaches it. That may reach another grant that owes, and so on. */
function makeUpShortfalls(draft: Draft): void {
  while (draft.account.shortfalls.length > 0) {
    const frees = new Map(draft.account.grants.map((grant) => [grant.id, free(grant)]));
    const freeIn = ({ grant_id }: Shortfall): Credits => frees.get(grant_id) ?? 0;
    const shortfall = draft.account.shortfalls.findLast((owing) => freeIn(owing) > 0);
    if (!shortfall) return;
    const { grant_id, version } = shortfall;
    const { cancelled, back } = unwind(shortfall, sizeOf(shortfall), Math.min(freeIn(shortfall), sizeOf(shortfall)));
    cancelDebt(draft, version, grant_id, cancelled);
    if (back.length > 0) {
      draft.record('draws_undone', { grant_id, reversal: version, returns: draft.returnsOf(back) }, BY_SYSTEM);
    }
  }
}

/** The last period's plan credits still roll over, as far as its end left room. */
function rollOverLate(draft: Draft, until: Instant): void {
  const { period, grants } = draft.account;
  if (period.rollover_room === 0 || until >= period.end) return;
  const late = grants.filter(
    ({ category, version }) => category === 'plan' && version >= period.rollover_since && version < period.since,
  );
  const carried = draw(late, period.rollover_room);
  if (carried.length > 0) draft.record('period_ended', { late: true, carried }, BY_SYSTEM);
}

export function expireGrant(draft: Draft, grant: Grant): void {
  draft.post('expiry', 'expired', -free(grant), { grant_id: grant.id, draws: drawAll([grant]) }, BY_SYSTEM);
}

/** One expiry for all that is free in these grants, if anything is. */
export function expireAll(draft: Draft, grants: readonly Grant[]): void {
  const draws = drawAll(grants);
  if (draws.length > 0) draft.post('expiry', 'expired', -total(draws), { draws }, BY_SYSTEM);
}

export function repayDebt(draft: Draft): void {
  const draws = draw(draft.account.grants, draft.account.debt);
  if (draws.length > 0) draft.record('debt_repaid', { draws }, BY_SYSTEM);
}

/** Repays the debt of the event with that version, out of its turn. */
export function cancelDebt(draft: Draft, version: number, grant_id: string, amount: Credits): void {
  if (amount > 0) draft.record('debt_repaid', { draws: [{ grant_id, amount }], debt_of: version }, BY_SYSTEM);
}
