import { type Account, hasEnded } from '../account';
import { exact, roundedDown } from '../cost';
import { type Credits, total } from '../credits';
import { BY_SYSTEM, type Draft, type Rule } from '../draft';
import type { EntryDetails, EventOf, Origin } from '../events';
import type { Needs } from '../facts';
import { type Body, INHERITED_FIELDS, type Notes, picked } from '../fields';
import { allows, type Draw, draw, grantsOf, subjectOf } from '../grants';
import type { Hold, SoFar } from '../open-holds';
import { priceNamedBy } from '../prices';
import { isRefusal } from '../refusal';
import type { Instant } from '../time';
import { chargeFor } from './charge';
import { clearToSpend, postConsumption } from './consume';
import { creditorsOfHolds, routeFreed } from './freed';
import { type OnHold, openHold, placing } from './holds';
import { watchedPlanGrants } from './signals';

type Details = Omit<EntryDetails['consume'], 'draws'> & Notes;

/** Up to the hold's amount a capture cannot be refused, whatever became of the grants, the member or the account. */
export const capture: Rule<Body<'capture'> & OnHold, EventOf<'consume'>> = {
  needs(command, account) {
    const hold = account.holds.get(command.hold_id);
    return {
      ...(hold ? needsToCapture(account, [hold]) : { event: [command.hold_id] }),
      price: [priceNamedBy(command)],
    };
  },

  decide(draft, { type, amount, ...given }) {
    const hold = openHold(draft, given.hold_id);
    if (isRefusal(hold)) return hold;
    const charge = chargeFor(draft.account, draft.facts, { ...given, amount: amount ?? hold.amount });
    if (isRefusal(charge)) return charge;

    const details = withHolds(draft, hold, { ...given, ...charge.costing });
    const refusal = clearToSpend(draft, charge, details, hold.amount);
    return refusal ?? book(draft, hold, charge.amount, details, draft.caller, draft.moment);
  },
};

/** The ledger's own capture of a hold whose caller never came back. Grants count as ended up to and including `until`. */
export function captureSoFar(draft: Draft, hold: Hold, { amount = 0, ...usage }: SoFar, until: Instant): void {
  const charged = usage.cost === undefined ? amount : roundedDown(draft.account.fraction + exact(usage.cost));
  book(draft, hold, charged, withHolds(draft, hold, { ...usage, hold_id: hold.id, estimated: true }), BY_SYSTEM, until);
}

/** For the ledger to end these holds itself, by a capture where they have a `so_far`. */
export function needsToEnd(account: Account, holds: readonly Hold[]): Needs {
  const billing = holds.filter(({ so_far }) => so_far);
  return { ...needsToCapture(account, billing), grant: creditorsOfHolds(account, holds) };
}

function needsToCapture(account: Account, holds: readonly Hold[]): Needs {
  const described = holds.flatMap((hold) => (hold.so_far || isDescribed(account, hold) ? hold.id : []));
  const pins = account.terms.alerts ? holds.flatMap((hold) => hold.pins) : [];
  return {
    member: holds.map(({ member_id }) => member_id),
    grant: creditorsOfHolds(account, holds),
    event: [...described, ...watchedPlanGrants(account, pins)],
  };
}

/** Whether a capture depends on what its hold was given. */
function isDescribed({ restricted }: Account, hold: Hold): boolean {
  return hold.described === true || restricted > 0;
}

/** A capture inherits what it does not give. One that names no price and no model is judged as its hold was. */
function withHolds(draft: Draft, hold: Hold, given: Details): Details {
  const member_id = hold.member_id ?? undefined;
  const placed = isDescribed(draft.account, hold) ? placing(draft.facts, hold.id)?.data : undefined;
  if (!placed) return { ...given, member_id };

  const details = { ...picked(placed, INHERITED_FIELDS), ...given, member_id };
  const subject = subjectOf(given) ?? subjectOf(placed);
  return draft.account.restricted > 0 && subject !== subjectOf(details) ? { ...details, allowed_as: subject } : details;
}

function book(
  draft: Draft,
  hold: Hold,
  amount: Credits,
  details: Details,
  origin: Origin,
  until: Instant,
): EventOf<'consume'> {
  const draws = drawAfresh(draft.account, hold, amount, subjectOf(details), until);
  const entry = postConsumption(draft, amount, details, draws, origin);
  routeFreed(draft, until);
  return entry;
}

/**
 * Pinned credits whose grant has ended go first, as they would otherwise be lost. The rest is drawn in burn order. Of a
 * grant that does not allow the capture, only what was pinned may be.
 */
function drawAfresh(
  account: Account,
  hold: Hold,
  amount: Credits,
  subject: string | undefined,
  until: Instant,
): Draw[] {
  const grants = account.grants.unpinned(hold.pins);
  const pinned = grants.only(grantsOf(hold.pins));
  const first = draw(
    pinned.filter((grant) => hasEnded(account, grant, until)),
    amount,
  );
  const barred = pinned.filter((grant) => !hasEnded(account, grant, until) && !allows(grant, subject));
  const pins = new Map(barred.length > 0 ? hold.pins.map((pin) => [pin.grant_id, pin.amount]) : []);
  const onlyPins = barred.map((grant) => ({ ...grant, held: grant.remaining - (pins.get(grant.id) ?? 0) }));
  return [...first, ...grants.debited(first).draw(amount - total(first), subject, onlyPins)];
}
