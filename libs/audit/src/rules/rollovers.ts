// Follows a plan top-up's credits through the grants that they rolled over into, which only its reversal asks for.
import type { Credits, Draw } from '@app/domain';
import { type Book, type Sources, sum } from './book';
import { type GrantRecord, keep, type PlanMove, recall, type Trail } from './records';

/** Notes that plan credits left their grants: those that are `carried` for the grant `into`, and the others for good. */
export function noteMove(
  book: Book,
  sources: Sources,
  expired: readonly Draw[],
  rollover?: { readonly into: string; readonly carried: readonly Draw[] },
): void {
  const taken = new Map<string, Credits>();
  for (const { grant_id, amount } of [...(rollover?.carried ?? []), ...expired]) {
    taken.set(grant_id, (taken.get(grant_id) ?? 0) + amount);
  }
  if (taken.size === 0) return;
  keep(book, sources, 'move', book.planMoves++, { taken: [...taken], lost: sum(expired), into: rollover?.into });
}

/** Where a plan top-up's credits have gone by now. It goes on from where the top-up's last reversal stopped. */
export function trailOf(book: Book, sources: Sources, { terms, movesBefore = 0, trail: known }: GrantRecord): Trail {
  const whole = { newer: 0, own: terms.amount };
  const trail = known ?? { next: movesBefore, places: { [terms.id]: whole }, expired: 0, rolled: 0 };
  for (; trail.next < book.planMoves; trail.next++) {
    follow(trail, terms.id, recall(book, sources, 'move', trail.next) as PlanMove);
  }
  return trail;
}

/** A grant's oldest credits are spent first, so a move takes its newest. Of all that it takes, the oldest expire. */
function follow(trail: Trail, topup: string, { taken, lost, into }: PlanMove): void {
  let [all, older, own] = [0, 0, 0];
  for (const [id, amount] of taken) {
    const place = trail.places[id] ?? { newer: 0, own: 0 };
    const newer = Math.min(amount, place.newer);
    const found = Math.min(amount - newer, place.own);
    if (own === 0 && found > 0) older = all + amount - newer - found;
    all += amount;
    own += found;
    if (id !== topup) trail.rolled -= found;
    if (found < place.own) trail.places[id] = { newer: place.newer - newer, own: place.own - found };
    else delete trail.places[id];
  }
  const expired = Math.min(Math.max(lost - older, 0), own);
  trail.expired += expired;
  if (into === undefined || expired === own) return;
  trail.places[into] = { newer: all - older - own, own: own - expired };
  trail.rolled += own - expired;
}
