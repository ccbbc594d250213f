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

export function noteReversal(book: Book, sources: Sources, reversed: string, draws: readonly Draw[]): void {
  const taken = draws.map(({ grant_id, amount }) => [grant_id, amount] as const);
  if (taken.length > 0) keep(book, sources, 'move', book.planMoves++, { taken, lost: 0, into: undefined, reversed });
}

/** Where a plan top-up's credits have gone by now. It goes on from where the top-up's last reversal stopped. */
export function trailOf(book: Book, sources: Sources, { terms, movesBefore = 0, trail: known }: GrantRecord): Trail {
  const whole = [{ origin: terms.id, amount: terms.amount }];
  const trail = known ?? { next: movesBefore, places: { [terms.id]: whole }, expired: 0, rolled: 0 };
  for (; trail.next < book.planMoves; trail.next++) {
    const move = recall(book, sources, 'move', trail.next) as PlanMove;
    if (move.reversed === undefined) follow(trail, terms.id, move);
    else for (const [id, amount] of move.taken) sink(trail.places[id] ?? [], move.reversed, amount);
  }
  return trail;
}

/** A grant's oldest credits are spent first, so a move takes its newest. Of all that it takes, the oldest expire. */
function follow(trail: Trail, topup: string, { taken, lost, into }: PlanMove): void {
  const ownIn = (stretches: readonly Stretch[]): Credits =>
    stretches.reduce((all, { origin, amount }) => (origin === topup ? all + amount : all), 0);
  const moved: Stretch[] = [];
  for (const [id, amount] of taken) {
    const place = trail.places[id] ?? [{ origin: id, amount }];
    const leaving = takeNewest(place, amount);
    moved.push(...leaving);
    if (id !== topup) trail.rolled -= ownIn(leaving);
    if (place.length === 0) delete trail.places[id];
  }
  const carried = takeNewest(
    moved,
    taken.reduce((all, [, amount]) => all + amount, -lost),
  );
  trail.expired += ownIn(moved);
  if (into === undefined) return;
  trail.places[into] = carried;
  trail.rolled += ownIn(carried);
}

/** Puts that many of a top-up's credits, the newest, before all others, so that they are the ones that count as gone. */
function sink(stretches: Stretch[], origin: string, count: Credits): void {
  let sunk = 0;
  for (let place = stretches.length - 1; place >= 0; place--) {
    const stretch = stretches[place] as Stretch;
    const amount = stretch.origin === origin ? Math.min(stretch.amount, count - sunk) : 0;
    stretches[place] = { ...stretch, amount: stretch.amount - amount };
    sunk += amount;
  }
  if (sunk > 0) stretches.unshift({ origin, amount: sunk });
}

/** Takes that many credits off the end. Any that are lacking count as older ones of other top-ups. */
function takeNewest(stretches: Stretch[], count: Credits): Stretch[] {
  const taken: Stretch[] = [];
  for (let wanted = count; wanted > 0;) {
    const { origin, amount } = stretches.pop() ?? { origin: '', amount: wanted };
    if (amount > wanted) stretches.push({ origin, amount: amount - wanted });
    taken.unshift({ origin, amount: Math.min(amount, wanted) });
    wanted -= amount;
  }
  return taken;
}
