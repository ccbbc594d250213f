// Follows a plan top-up's credits through the grants that they rolled over into, which only its reversal asks for.
import type { Credits, Draw } from '@app/domain';
import { type Book, type Sources, sum } from './book';
import { type GrantRecord, keep, type PlanMove, recall, type Stretch, type Trail } from './records';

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
  const whole = [{ own: true, amount: terms.amount }];
  const trail = known ?? { next: movesBefore, places: { [terms.id]: whole }, expired: 0, rolled: 0 };
  for (; trail.next < book.planMoves; trail.next++) {
    follow(trail, terms.id, recall(book, sources, 'move', trail.next) as PlanMove);
  }
  return trail;
}

/** A grant's oldest credits are spent first, so a move takes its newest. Of all that it takes, the oldest expire. */
function follow(trail: Trail, topup: string, { taken, lost, into }: PlanMove): void {
  const moved: Stretch[] = [];
  for (const [id, amount] of taken) {
    const place = trail.places[id] ?? [{ own: false, amount }];
    const leaving = takeNewest(place, amount);
    moved.push(...leaving);
    if (id !== topup) trail.rolled -= ownIn(leaving);
    if (ownIn(place) === 0) delete trail.places[id];
  }
  const carried = takeNewest(
    moved,
    taken.reduce((all, [, amount]) => all + amount, -lost),
  );
  trail.expired += ownIn(moved);
  if (into === undefined || ownIn(carried) === 0) return;
  trail.places[into] = carried;
  trail.rolled += ownIn(carried);
}

function ownIn(stretches: readonly Stretch[]): Credits {
  return stretches.reduce((all, { own, amount }) => (own ? all + amount : all), 0);
}

/** Takes that many credits off the end. Any that are lacking count as older ones of other top-ups. */
function takeNewest(stretches: Stretch[], count: Credits): Stretch[] {
  const taken: Stretch[] = [];
  for (let wanted = count; wanted > 0;) {
    const { own, amount } = stretches.pop() ?? { own: false, amount: wanted };
    if (amount > wanted) stretches.push({ own, amount: amount - wanted });
    taken.unshift({ own, amount: Math.min(amount, wanted) });
    wanted -= amount;
  }
  return taken;
}
